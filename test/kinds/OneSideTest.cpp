#include <gtest/gtest.h>

#include "common/Kinds.hpp"

namespace RFDDES::Test {
namespace {

using Values = std::vector<double>;

Outcome beside(Job& job, double shift, int side, int count) {
  return job.outcome(side > 0 ? job.solver.solveAbove(shift, count) : job.solver.solveBelow(shift, count));
}

TEST(OneSide, StartsInAGapOnAnEigenvalueOrAtInfinity) {
  const Model sheet = grid({21, 16});
  const Values spectrum = gridSpectrum({21, 16});
  const auto run = [&](int first) { return Values(spectrum.begin() + first, spectrum.begin() + first + 12); };
  for (const int slices : {1, 3}) {
    Job job(sheet, Parameters().set("Slices", slices));
    const double gap = (spectrum[99] + spectrum[100]) / 2;
    EXPECT_EQ(faultOf(sheet, run(100), beside(job, gap, 1, 12)), "");
    EXPECT_EQ(faultOf(sheet, run(88), beside(job, gap, -1, 12)), "");
    EXPECT_EQ(faultOf(sheet, run(101), beside(job, spectrum[100], 1, 12)), "");
    EXPECT_EQ(faultOf(sheet, run(88), beside(job, spectrum[100], -1, 12)), "");
    EXPECT_EQ(faultOf(sheet, run(0), beside(job, -infinity, 1, 12)), "");
    EXPECT_EQ(faultOf(sheet, run(sheet.size - 12), beside(job, infinity, -1, 12)), "");
    EXPECT_THROW(job.solver.solveAbove(gap, sheet.size - 99), InputError);
    EXPECT_THROW(job.solver.solveBelow(-infinity, 1), InputError);
    EXPECT_THROW(job.solver.solveBelow(gap, 0), InputError);
  }
}

TEST(OneSide, AboveZeroLeavesOutTheRigidMode) {
  const Model body = membrane(12, 9, true);
  const Values spectrum = membraneSpectrum(12, 9, true);
  Job job(body, {});
  EXPECT_EQ(faultOf(body, {spectrum.begin() + 1, spectrum.begin() + 6}, beside(job, 0, 1, 5)), "");
}

TEST(OneSide, LoadFactorsGoOnAcrossZero) {
  const Posed posed{{5, diagonal({1, 2, 3, 4, 5}).stiffness, diagonal({-1, -1, 1, 1, 1}).stiffness}, true};
  PosedJob job(posed, {});
  EXPECT_EQ(faultOf(posed, {-1, 3, 4}, beside(job, -1.5, 1, 3)), "");
  EXPECT_EQ(faultOf(posed, {-2, -1}, beside(job, 0, -1, 2)), "");
}

TEST(OneSide, AShiftAmongCrowdedEigenvaluesIsNotCertified) {
  Model ladder{200, {}, {}};
  for (int k = 0; k < ladder.size; k += 2) {
    addSpring(ladder.stiffness, k, k + 1, 1);
    ladder.stiffness.push_back({k, k, 2e-14 * (k + 2)});
  }
  const Report report = Job(ladder, {}).solver.solveAbove(9e-14, 2);
  EXPECT_FALSE(report.converged);
  EXPECT_NE(report.reason.find("crowd"), std::string::npos) << report.reason;
}

}  // namespace
}  // namespace RFDDES::Test
