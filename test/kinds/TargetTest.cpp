#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "common/Harness.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

const Model sheet = grid({21, 16});
const std::vector<double> spectrum = gridSpectrum({21, 16});

std::vector<double> nearest(double target, int count) {
  std::vector<double> values = spectrum;
  std::sort(values.begin(), values.end(),
            [&](double a, double b) { return std::abs(a - target) < std::abs(b - target); });
  values.resize(count);
  std::sort(values.begin(), values.end());
  return values;
}

std::string faultNear(double target, const std::vector<double>& expected, const Parameters& parameters = {}) {
  Job job(sheet, Parameters(parameters).set("Which", "SM").set("Target", target));
  return faultOf(sheet, expected, job.solveWhich(static_cast<long long>(expected.size())));
}

TEST(Target, OneSliceOrManyGiveTheNearest) {
  for (const int slices : {1, 3}) {
    EXPECT_EQ(faultNear(2.5, nearest(2.5, 30), Parameters().set("Slices", slices)), "");
    EXPECT_EQ(faultNear(spectrum[7], nearest(spectrum[7], 20), Parameters().set("Slices", slices)), "");
  }
}

TEST(Target, OneFarOutsideGivesThatEndOfTheSpectrum) {
  EXPECT_EQ(faultNear(1e300, {spectrum.end() - 5, spectrum.end()}), "");
  EXPECT_EQ(faultNear(-1e300, {spectrum.begin(), spectrum.begin() + 5}), "");
  EXPECT_THROW(Job(sheet, {}).solver.solveNearest(1, sheet.size + 1), InputError);
}

/// Hops on a lattice whose energies alternate between -gap and gap. One side is even, so that the sites pair off.
Model insulator(int nx, int ny, double gap, std::vector<double>& bands) {
  Model model = grid({nx, ny});
  for (int i = 0; i < model.size; ++i) model.stiffness.push_back({i, i, ((i % ny + i / ny) % 2 == 0 ? gap : -gap) - 4});
  bands = mapped(gridSpectrum({nx, ny}),
                 [&](double value) { return std::copysign(std::hypot(gap, value - 4), value - 4); });
  return model;
}

TEST(Target, InAGapBothBandsGiveTheirShare) {
  std::vector<double> bands;
  const Model model = insulator(40, 41, 0.1, bands);
  const auto middle = bands.begin() + model.size / 2;
  for (const int slices : {1, 2, 5}) {
    Job job(model, Parameters().set("Which", "SM").set("Slices", slices));
    EXPECT_EQ(faultOf(model, {middle - 3, middle + 3}, job.solveWhich(6)), "") << slices;
    EXPECT_EQ(faultOf(model, {middle - 20, middle + 20}, job.solveWhich(40)), "") << slices;
    // A hair to one side breaks the tie.
    for (const int side : {0, 1}) {
      job.solver.setParameters(Parameters().set("Target", (side - 0.5) * 1e-9));
      EXPECT_EQ(faultOf(model, {middle - 4 + side, middle + 3 + side}, job.solveWhich(7)), "") << slices;
    }
  }
}

TEST(Target, SlicesThatAreHandedOverHoldTheNearestInOrder) {
  std::vector<double> bands;
  const Model model = insulator(30, 31, 0.5, bands);
  Job job(model, Parameters().set("Slices", 4));
  std::vector<double> handed;
  job.solver.setSliceHandler([&](const std::vector<double>& values, const MultiVector& /*vectors*/) {
    handed.insert(handed.end(), values.begin(), values.end());
  });
  EXPECT_TRUE(job.solver.solveNearest(1e-8, 31).converged);
  ASSERT_EQ(handed.size(), 31U);
  for (int k = 0; k < 31; ++k) EXPECT_NEAR(handed[k], bands[model.size / 2 - 15 + k], 5e-10) << k;
}

TEST(Target, TheLargestMagnitudesOfANearlySymmetricSpectrumComeFromTheRightSide) {
  std::vector<double> bands;
  Model model = insulator(20, 21, 0.3, bands);
  for (int i = 0; i < model.size; ++i) model.stiffness.push_back({i, i, -1e-7});
  for (double& value : bands) value -= 1e-7;
  bands.erase(bands.begin() + 3, bands.end() - 2);
  EXPECT_EQ(faultOf(model, bands, Job(model, Parameters().set("Which", "LM")).solveWhich(5)), "");
}

}  // namespace
}  // namespace RFDDES::Test
