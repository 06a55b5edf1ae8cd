// The aim for residuals relative to the eigenvalue.
#include <gtest/gtest.h>

#include <algorithm>

#include "common/Harness.hpp"

namespace RFDDES::Test {
namespace {

/// The largest |r| / (lambda |x|) on a five-point grid, whose matrix has the norm 8.
double worstOf(const Report& report) {
  double worst = 0;
  for (std::size_t j = 0; j < report.eigenvalues.size(); ++j) {
    worst = std::max(worst, report.residuals[j] * (8 + report.eigenvalues[j]) / report.eigenvalues[j]);
  }
  return worst;
}

TEST(RelativeResidual, IsReachedByRefinementAlone) {
  const Model model = grid({90, 80});
  for (const char* method : {"rf-ddes", "shift-invert"}) {
    Parameters parameters = interval(0, 0.1, method).set("Convergence Tolerance", 1e-5);
    const Outcome plain = Job(model, parameters).solve();
    const double aim = std::max(worstOf(plain.report) / 100, 1e-10);
    EXPECT_GT(worstOf(plain.report), aim) << method;
    const Outcome aimed = Job(model, parameters.set("Relative Residual", aim)).solve();
    EXPECT_EQ(faultOf(model, within(gridSpectrum({90, 80}), 0, 0.1), aimed, 1e-5), "") << method;
    EXPECT_LE(worstOf(aimed.report), aim) << method;
    EXPECT_EQ(aimed.statistic("Pairs Left to Lanczos"), 0) << method;
  }
}

TEST(RelativeResidual, BelowRoundingIsNoFailure) {
  const Model model = grid({30, 20});
  Parameters parameters = interval(0, 0.5);
  const Outcome aimed = Job(model, parameters.set("Relative Residual", 1e-20)).solve();
  EXPECT_EQ(faultOf(model, within(gridSpectrum({30, 20}), 0, 0.5), aimed), "");
  EXPECT_EQ(aimed.statistic("Pairs Left to Lanczos"), 0);
}

}  // namespace
}  // namespace RFDDES::Test
