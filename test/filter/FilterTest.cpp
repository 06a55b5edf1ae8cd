#include <gtest/gtest.h>

#include <cmath>

#include "filter/RationalFilter.hpp"

namespace RFDDES::Test {
namespace {

TEST(RationalFilter, TheMidpointRuleHasItsClosedForm) {
  for (const int nodes : {1, 2, 3, 8}) {
    const RationalFilter filter(QuadratureRule::midpoint, nodes, 5, 2);
    for (const double x : {-3.0, -1.0, 0.0, 0.4, 1.0, 1.7}) {
      EXPECT_NEAR(filter(5 + 2 * x), 1 / (1 + std::pow(x, 2 * nodes)), 1e-14) << nodes << " nodes at " << x;
    }
  }
}

TEST(RationalFilter, GaussLegendreHasItsKnownNodesAndIsSteeper) {
  const RationalFilter two(QuadratureRule::gaussLegendre, 2, 0, 1);
  EXPECT_NEAR(std::arg(two.nodes[0].pole), std::acos(-1.0) * (1 - 1 / std::sqrt(3.0)) / 2, 1e-14);
  const RationalFilter gauss(QuadratureRule::gaussLegendre, 8, 0, 1);
  EXPECT_NEAR(gauss(0), 1, 1e-14);
  EXPECT_NEAR(gauss(1), 0.5, 1e-13);
  EXPECT_LT(std::abs(gauss(1.1)), RationalFilter(QuadratureRule::midpoint, 8, 0, 1)(1.1) / 5);
}

}  // namespace
}  // namespace RFDDES::Test
