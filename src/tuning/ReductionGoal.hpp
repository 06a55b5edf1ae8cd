// What the bases of the multilevel method aim at.
#pragma once

#include <algorithm>

namespace RFDDES {

/// The errors are relative, and are those of a pair at the upper end of the subinterval, summed over a level.
struct ReductionGoal {
  double energy = 0;  ///< The square of the part of z that the bases may leave out.
  double mass = 0;    ///< The part of x' M x that the subdomains may leave out.
  int mostSamples = 0;

  /// The bases come from Gram matrices, whose rounding hides smaller errors than this.
  static constexpr double finest = 2e-12;

  [[nodiscard]] bool reachable() const { return std::min(energy, mass) >= finest; }
};

}  // namespace RFDDES
