// Rational approximations to the indicator function of an interval, by quadrature of Cauchy's integral on a circle.
#pragma once

#include <vector>

#include "support/Numbers.hpp"

namespace RFDDES {

enum class QuadratureRule { midpoint, gaussLegendre };

/// rho(x) = 2 Re sum of weight / (x - pole): near 1 inside the interval, 1/2 at its ends and near 0 outside.
struct RationalFilter {
  struct Node {
    Complex pole;    ///< zeta, above the real axis.
    Complex weight;  ///< omega
  };

  /// `count` is the paper's N_c.
  RationalFilter(QuadratureRule rule, int count, double centre, double radius);
  double operator()(double x) const;

  std::vector<Node> nodes;
};

}  // namespace RFDDES
