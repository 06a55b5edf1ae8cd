// Whole solves on more ranks than the other tests have.
#include <gtest/gtest.h>

#include "common/Harness.hpp"

namespace RFDDES::Test {
namespace {

TEST(ManyRanks, GiveTheSameAnswerEveryTime) {
  // The partitioner coarsens a graph of this size in parallel.
  const Model model = grid({230, 210});
  const Parameters parameters = interval(0, 0.004, "rf-ddes");
  const Outcome first = Job(model, parameters).solve();
  EXPECT_EQ(faultOf(model, within(gridSpectrum({230, 210}), 0, 0.004), first), "");
  for (int again = 0; again < 2; ++again) {
    EXPECT_EQ(Job(model, parameters).solve().report.eigenvalues, first.report.eigenvalues);
  }
}

TEST(ManyRanks, ShareTheOperationsOfASolid) {
  const Model model = grid({30, 31, 32});
  const Outcome outcome = Job(model, interval(0, 0.2)).solve();
  EXPECT_EQ(faultOf(model, within(gridSpectrum({30, 31, 32}), 0, 0.2), outcome), "");
  EXPECT_LT(outcome.measure("Most Flops"), 1.3 * outcome.measure("Median Flops"));
}

}  // namespace
}  // namespace RFDDES::Test
