#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "common/Harness.hpp"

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

}  // namespace
}  // namespace RFDDES::Test
