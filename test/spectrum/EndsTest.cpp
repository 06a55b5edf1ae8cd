// An end of an interval among eigenvalues that are only a few rounding levels apart.
#include <gtest/gtest.h>

#include <tuple>

#include "RFDDES_Errors.hpp"
#include "common/Harness.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

constexpr double rung = 2e-14;
constexpr double level = 20 * epsilon;

/// Pairs of unknowns whose lower eigenvalues are the multiples of `rung`.
Model ladder(int pairs) {
  Model model{2 * pairs, {}, {}};
  for (int k = 0; k < pairs; ++k) {
    addSpring(model.stiffness, 2 * k, 2 * k + 1, 1);
    model.stiffness.push_back({2 * k, 2 * k, 2 * rung * (k + 1)});
  }
  return model;
}

TEST(Ends, ACountThatRoundingLeavesOpenComesAsANarrowRange) {
  for (const auto& [lower, upper, inside] : {std::tuple{-1.0, 4.5 * rung, 4}, {100.5 * rung, 120.5 * rung, 20}}) {
    try {
      ADD_FAILURE() << "counted " << Job(ladder(300), interval(lower, upper)).solver.count();
    } catch (const UncertainCount& range) {
      EXPECT_LE(range.least, inside);
      EXPECT_GE(range.most, inside);
      EXPECT_LE(range.most - range.least, 10);
    }
  }
}

TEST(Ends, ASolveGoesByTheComputedValues) {
  const Outcome outcome = Job(ladder(300), interval(-1, 4.5 * rung)).solve();
  ASSERT_TRUE(outcome.report.converged) << outcome.report.reason;
  EXPECT_TRUE(outcome.hasNote("left out by their values"));
  EXPECT_EQ(outcome.report.certifiedCount, 4);
  ASSERT_EQ(outcome.report.eigenvalues.size(), 4U);
  for (int k = 0; k < 4; ++k) EXPECT_NEAR(outcome.report.eigenvalues[k], (k + 1) * rung, level);
}

TEST(Ends, OneThatMovesOverAFewLevelsSettlesTheCount) {
  Job job(ladder(2), interval(-1, rung));
  const Outcome outcome = job.solve();
  EXPECT_TRUE(outcome.report.converged);
  EXPECT_EQ(job.solver.count(), length(outcome.report.eigenvalues));
  EXPECT_GE(job.solver.count(), 1);
}

}  // namespace
}  // namespace RFDDES::Test
