// How much of the mass each mode moves when the supports are shaken along an axis.
//
// With r the translation of every node by 1, a mode has the participation factor x' M r and the effective mass
// (x' M r)^2. Those of all modes add up to r' M r, the mass that is free to move.
#pragma once

#include <mpi.h>

#include <array>
#include <string>
#include <vector>

#include "io/Labels.hpp"
#include "io/read/LocalRows.hpp"

namespace RFDDES {

class Participation {
 public:
  using Triple = std::array<double, 3>;

  /// Collective. `mass` is null for the identity, and has the rows `own`.
  Participation(const Labels& labels, const LocalRows* mass, RowRange own, MPI_Comm comm);

  /// Collective. Each pointer leads to this rank's rows of one more mode.
  void append(const std::vector<const double*>& columns);

  /// For each mode, the share of the mass that it and those before it move. It is 0 along an axis without mass.
  [[nodiscard]] std::vector<Triple> runningShares() const;
  [[nodiscard]] const Triple& masses() const { return masses_; }
  [[nodiscard]] std::string csv(const std::vector<double>& eigenvalues) const;

 private:
  MPI_Comm comm_;
  std::vector<Triple> loads_;  ///< M r
  Triple masses_{};
  std::vector<Triple> factors_;
};

}  // namespace RFDDES
