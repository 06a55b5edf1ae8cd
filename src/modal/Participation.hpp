// How much of the mass each mode moves when the supports are shaken along an axis, or about it.
//
// With r that rigid motion, an M-normalised mode has the participation factor x' M r and the effective mass
// (x' M r)^2. Those of all modes add up to r' M r, the mass or the moment of inertia that is free to move.
#pragma once

#include <mpi.h>

#include <array>
#include <string>
#include <vector>

#include "io/read/LocalRows.hpp"
#include "modal/RigidMotions.hpp"

namespace RFDDES {

class Participation {
 public:
  using Triple = std::array<double, 3>;

  /// Collective. `mass` is null for the identity, and has the rows `own`.
  Participation(const RigidMotions& motions, const LocalRows* mass, RowRange own, MPI_Comm comm);

  /// Collective. x' M r for each motion, from this rank's rows of x.
  [[nodiscard]] std::vector<double> factorsOf(const double* vector) const;
  /// Collective. Adds an M-normalised mode, which the user sees times `scale`.
  void append(const double* mode, double scale);

  /// This rank's rows of M r for each motion, one after the other.
  [[nodiscard]] const std::vector<double>& loads() const { return loads_; }
  /// r' M r
  [[nodiscard]] const std::vector<double>& masses() const { return masses_; }
  /// For each mode, the share of the mass that it and those before it move along x, y and z. It is 0 along an axis
  /// without mass.
  [[nodiscard]] const std::vector<Triple>& runningShares() const { return shares_[0]; }
  [[nodiscard]] std::string csv(const std::vector<double>& eigenvalues) const;

 private:
  MPI_Comm comm_;
  int count_;
  std::size_t rows_;
  std::vector<double> loads_;
  std::vector<double> masses_;
  std::vector<double> factors_;  ///< Mode by mode.
  std::vector<double> scales_;
  std::array<std::vector<Triple>, 2> shares_;  ///< Of the translations, and of the rotations.
};

}  // namespace RFDDES
