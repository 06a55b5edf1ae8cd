// PARDISO's factorisation of A - shift M. The ordering and the symbolic factorisation serve every shift.
#pragma once

#include <array>
#include <vector>

#include "Dense.hpp"
#include "Pencil.hpp"

namespace Peer {

class ShiftedFactor {
 public:
  explicit ShiftedFactor(const Pencil& pencil);
  ~ShiftedFactor();
  ShiftedFactor(const ShiftedFactor&) = delete;
  ShiftedFactor& operator=(const ShiftedFactor&) = delete;

  /// Factors at this shift, and returns the number of eigenvalues below it.
  int moveTo(double shift);

  /// X = (A - shift M)^-1 B. B keeps its values.
  void solve(View b, View x);

  [[nodiscard]] double shift() const { return shift_; }
  [[nodiscard]] double entries() const;
  [[nodiscard]] int factorisations() const { return factorisations_; }
  [[nodiscard]] int solvedVectors() const { return solvedVectors_; }

 private:
  int call(int phase, View b = {}, View x = {});
  void run(int phase, View b = {}, View x = {});

  const Pencil& pencil_;
  std::array<void*, 64> handle_{};
  std::array<int, 64> settings_{};
  /// PARDISO keeps their address from the analysis.
  std::vector<double> values_;
  double shift_ = 0;
  int factorisations_ = 0;
  int solvedVectors_ = 0;
};

}  // namespace Peer
