#include <gtest/gtest.h>

#include "common/Reference.hpp"
#include "common/Stage.hpp"
#include "counting/Counting.hpp"
#include "counting/Indices.hpp"
#include "kernels/Random.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

/// The spectrum of the fixed membrane in the units of the stage.
std::vector<double> spectrumOf(const Stage& stage, int nx, int ny) {
  std::vector<double> spectrum = membraneSpectrum(nx, ny, false);
  for (double& value : spectrum) value /= stage.input.valueUnit;
  return spectrum;
}

TEST(SplitPencil, CountsAndSolves) {
  for (const int parts : {0, 1, 2, 9}) {
    const Stage stage(membrane(24, 21, false), parts);
    const std::vector<double> spectrum = spectrumOf(stage, 24, 21);
    for (const int below : {1, 40, 333}) {
      const double shift = (spectrum[below - 1] + spectrum[below]) / 2;
      const auto factor = stage.pencil.tryFactor(shift).result;
      ASSERT_TRUE(factor);
      EXPECT_EQ(factor->inertia.below, below);
      const Dense load = stage.scattered(Random(1, 0).block(stage.model.size, 3));
      const Dense x = clone(load);
      factor->solve(x);
      EXPECT_LT(difference(stage.pencil.times(Mix::shifted(shift), x), load), 1e-8);
    }
  }
}

TEST(SplitPencil, DistrustsAShiftOnAnEigenvalue) {
  const Stage stage(membrane(24, 21, false), 4);
  const double eigenvalue = spectrumOf(stage, 24, 21)[17];
  EXPECT_FALSE(stage.pencil.tryFactor(eigenvalue).result);
  EXPECT_EQ(stage.shifts.factorNear(eigenvalue, 1e-9)->inertia.below, 18);
}

TEST(SplitPencil, AnAccuratePartNearAnEigenvalueHidesNoUnstableOne) {
  // The first unknown has its eigenvalue beside the shift. Without pivoting, the pairs grow by 1e13 there.
  Model model = diagonal({1});
  for (int copy = 0; copy < 20; ++copy) {
    const int first = model.size;
    model = joined(model, diagonal({1, 1, 1}));
    for (const auto& [i, j] : {std::pair{0, 1}, {1, 2}, {0, 2}}) {
      addSymmetric(model.stiffness, first + i, first + j, 0.3 + 0.1 * i + 0.07 * j + 0.01 * copy);
    }
  }
  const Stage stage(model, 1);
  const Pencil::Attempt attempt = stage.pencil.tryFactor((1 + 1e-13) / stage.input.valueUnit);
  EXPECT_FALSE(attempt.result);
  EXPECT_TRUE(attempt.needsPivoting);
}

TEST(Counting, SubintervalsHaveOneScaleAndEndsClearOfEigenvalues) {
  const Stage stage(diagonal({1, 2, 3, 1e12, 2e12, 1e30}), 2);
  const double unit = stage.input.valueUnit;
  const std::vector<Subinterval> subintervals =
      shaped(stage.shifts, encloseInterval(stage.shifts, 2 / unit, infinity), 0);
  ASSERT_EQ(subintervals.size(), 3U);
  EXPECT_EQ(subintervals[0].count(), 2);
  EXPECT_LT(subintervals[0].lower.shift * unit, 1.99);
  EXPECT_LT(subintervals[0].upper.shift * unit, 10);
  EXPECT_EQ(subintervals[1].count(), 2);
  EXPECT_EQ(subintervals[2].count(), 1);
}

TEST(Counting, SubintervalsHoldWhatWasAskedFor) {
  const Stage stage(membrane(24, 21, false), 4);
  const std::vector<double> spectrum = spectrumOf(stage, 24, 21);
  EXPECT_EQ(encloseInterval(stage.shifts, spectrum[10], spectrum[50]).count(), 41);

  const Subinterval whole = shaped(stage.shifts, encloseInterval(stage.shifts, -infinity, infinity), 0).at(0);
  EXPECT_EQ(whole.count(), stage.model.size);
  EXPECT_LT(whole.width(), 3 * spectrum.back());

  const Subinterval smallest = encloseSmallest(stage.shifts, 100);
  EXPECT_EQ(smallest.lower.below, 0);
  EXPECT_GE(smallest.count(), 100);
  EXPECT_LE(smallest.count(), 125);

  const Subinterval nearest = encloseNearest(stage.shifts, spectrum[200], 40, 1e-3);
  EXPECT_GE(nearest.count(), 40);
  EXPECT_LE(nearest.count(), 58);
  EXPECT_NEAR(nearest.centre(), spectrum[200], 1e-3 * nearest.width());
}

// Elimination without pivoting loses a digit or two at such shifts, so an end must move further than by rounding alone.
TEST(Counting, EndpointsOnEigenvaluesSeldomNeedPivoting) {
  const Stage stage(membrane(24, 21, false), 4);
  const std::vector<double> spectrum = spectrumOf(stage, 24, 21);
  int unstable = 0;
  for (int k = 0; k < 100; ++k) {
    try {
      EXPECT_EQ(encloseInterval(stage.shifts, 0, spectrum[k]).count(), k + 1);
    } catch (const UnstableDecomposition&) {
      ++unstable;
    }
  }
  EXPECT_LE(unstable, 6);
}

TEST(Counting, SlicesAreBalancedAndMeet) {
  const Stage stage(membrane(24, 21, false), 4);
  const std::vector<Subinterval> slices = slicesOf(stage.shifts, encloseInterval(stage.shifts, -infinity, infinity), 4);
  ASSERT_EQ(slices.size(), 4U);
  for (int s = 0; s < 4; ++s) {
    EXPECT_NEAR(static_cast<double>(slices[s].count()), 126, 26);
    EXPECT_EQ(slices[s].lower.shift, s > 0 ? slices[s - 1].upper.shift : slices[0].lower.shift);
  }
  EXPECT_EQ(slices.back().upper.below, stage.model.size);
}

}  // namespace
}  // namespace RFDDES::Test
