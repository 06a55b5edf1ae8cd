// When Lanczos may accept a Ritz pair.
#pragma once

#include <functional>

namespace RFDDES {

struct SearchGoal {
  std::function<double(double value)> valueError;  ///< The error that an eigenvalue may have.
  std::function<double(double value)> residual;    ///< The length that A x - lambda M x may have, in the norm of M^-1.
  double angle = 0;                                ///< The relative residual for the operator.
  double overlap = 0;                              ///< How far the Lanczos vectors may be from orthogonal.
};

}  // namespace RFDDES
