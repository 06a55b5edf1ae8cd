// Collects some rows of the eigenvectors, slice by slice.
#pragma once

#include <Tpetra_Map_fwd.hpp>
#include <vector>

#include "RFDDES_Solver.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// Every call is collective.
class KeptRows {
 public:
  /// Throws InputError unless all ranks give the same global indices, and `map` has them all.
  KeptRows(const std::vector<long long>& indices, const Tpetra::Map<>& map, Comm comm);

  /// Takes the next vectors, which are on that map.
  void append(const MultiVector& vectors);
  /// The rows so far, in the order of the indices, whole on every rank. Null if there are no vectors.
  [[nodiscard]] Teuchos::RCP<MultiVector> result() const;

 private:
  Comm comm_;
  std::vector<int> localRows_;  ///< Negative for those of other ranks.
  std::vector<std::vector<double>> columns_;
};

}  // namespace RFDDES
