// Moves vectors between a Tpetra multivector, on any map, and blocks with the rows of the solver's pencil.
#pragma once

#include <Tpetra_Map_fwd.hpp>
#include <string>

#include "RFDDES_Solver.hpp"
#include "kernels/Exchange.hpp"
#include "kernels/Panels.hpp"
#include "problem/RowPencil.hpp"

namespace RFDDES {

/// A complex vector takes two columns there, and two rows for each unknown here. Every call is collective.
class TpetraVectors {
 public:
  /// `map` has the unknowns of the pencil. Throws InputError unless the vectors fit it and are finite. Messages call
  /// one of them by `name`.
  TpetraVectors(const MultiVector& vectors, const std::string& name, const RowPencil& pencil, const Tpetra::Map<>& map);

  [[nodiscard]] int count() const { return length(largest_) / pencil_.form.copies(); }
  /// So many vectors from the `first`, each divided by a power of two that brings its largest entry near 1.
  [[nodiscard]] Dense read(int first, int width) const;
  /// All in that way. The rows of multipliers are zero.
  [[nodiscard]] Panels readAll(std::shared_ptr<Store> store) const;
  /// The reverse of read(), into a multivector like the given one.
  void write(const View& block, int first, MultiVector& target) const;

 private:
  [[nodiscard]] double unitOf(int vector) const;

  const MultiVector& vectors_;
  const RowPencil& pencil_;
  Exchange fromPencil_;
  std::vector<double> largest_;  ///< The entry of each column.
};

}  // namespace RFDDES
