// Bounds the step z = K^-1 r of any number of residuals, for K = A - sigma M, from a few solves in all.
//
// If a random vector g has the covariance C, the mean of (g' r)^2 is r' C r. For a diagonal D that outweighs M, the
// covariance K^-1 D K^-1 so gives z' D z. That of K^-1 gives r' z, if K is definite.
#pragma once

#include <vector>

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// No less than these, in magnitude.
struct StepBound {
  double energy;       ///< r' z
  double squaredStep;  ///< z' M z
};

/// Every call is collective.
class StepSamples {
 public:
  /// Whether it takes less time than solving for so many residuals.
  static bool pays(const Pencil& pencil, int residuals);

  /// M is definite. The pencil must outlive the result.
  StepSamples(const Pencil& pencil, const ShiftedFactor& factor);

  [[nodiscard]] std::vector<StepBound> boundsFor(const View& residuals) const;

 private:
  const Pencil& pencil_;
  std::vector<double> inverses_;  ///< Of D.
  Panels samples_;                ///< For the step, and then any for the energy.
};

}  // namespace RFDDES
