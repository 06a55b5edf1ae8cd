// What the basis of a subdomain aims at.
#pragma once

#include <algorithm>
#include <cmath>

#include "support/Numbers.hpp"

namespace RFDDES {

struct ExpansionGoal {
  double shift = 0;  ///< sigma
  double lower = 0;  ///< The range of lambda.
  double upper = 0;
  double energy = 0;  ///< The error that leaving out one direction may cause in an eigenvalue.
  double length = 0;  ///< The same for an eigenvector, in the M norm.

  [[nodiscard]] double reach() const { return std::max(std::abs(lower - shift), std::abs(upper - shift)); }
  /// The square of the error, over what is allowed, of leaving out a unit vector with this x' B_sigma x.
  [[nodiscard]] double costOf(double stiffness) const {
    return (std::abs(stiffness) + reach()) / energy + 1 / square(length);
  }
};

}  // namespace RFDDES
