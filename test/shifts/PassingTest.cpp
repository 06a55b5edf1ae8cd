// Counts that store no factor, and solves that count at their upper end alone.
#include <gtest/gtest.h>

#include "common/Harness.hpp"
#include "common/Stage.hpp"

namespace RFDDES::Test {
namespace {

TEST(CountsInPassing, AreRightOrGiveNothing) {
  const Stage stage(membrane(24, 21, true), 6);
  const std::vector<double> spectrum =
      mapped(membraneSpectrum(24, 21, true), [&](double v) { return v / stage.input.valueUnit; });
  for (const int k : {0, 1, 30, 200}) {
    const double gap = std::min(spectrum[k + 1] - spectrum[k], k > 0 ? spectrum[k] - spectrum[k - 1] : infinity);
    EXPECT_FALSE(stage.pencil.countInPassing(spectrum[k])) << k;
    for (double distance = gap / 30; distance > 1e-17; distance /= 37) {
      for (const int side : {-1, 1}) {
        const std::optional<Inertia> count = stage.pencil.countInPassing(spectrum[k] + side * distance);
        EXPECT_TRUE(count || distance < 1e-7) << k << " " << distance;
        if (!count) continue;
        EXPECT_EQ(count->below, k + (side > 0 ? 1 : 0));
        EXPECT_NEAR(std::log(-side * count->nearest / distance), 0, 2) << k << " " << distance;
      }
    }
  }
}

/// With so little memory, each factorisation is worth sparing.
Parameters lean(double lower, double upper) {
  return interval(lower, upper).set("Memory Limit", 4e-4 / worldSize());
}

TEST(LowestModes, NeedNoCountAtTheLowerEnd) {
  const Model model = membrane(31, 26, false);
  const std::vector<double> spectrum = membraneSpectrum(31, 26, false);
  const Outcome outcome = Job(model, lean(0, (spectrum[7] + spectrum[8]) / 2)).solve();
  EXPECT_EQ(faultOf(model, {spectrum.begin(), spectrum.begin() + 8}, outcome), "");
  EXPECT_EQ(outcome.statistic("Counting Factorisations"), 1);
  EXPECT_EQ(outcome.statistic("Most Factors Alive"), 1);
}

TEST(LowestModes, AreRightWithRigidModesAndWithNegativeEigenvalues) {
  const std::vector<double> free = membraneSpectrum(31, 26, true);
  const double top = (free[7] + free[8]) / 2;
  for (const double drop : {0.0, 1e-9, 1e-3 * top, free[3] + top / 100}) {
    Model model = membrane(31, 26, true);
    for (const Entry& entry : model.mass) model.stiffness.push_back({entry.row, entry.column, -drop * entry.value});
    const std::vector<double> spectrum = mapped(free, [&](double value) { return value - drop; });
    for (const double lower : {0.0, -infinity}) {
      EXPECT_EQ(faultOfSolving(model, spectrum, lean(lower, top - drop)), "") << drop << " " << lower;
    }
  }
}

TEST(LargeFronts, GetMemoryOfTheirOwn) {
  // The separators of so many unknowns at each node are beyond the size from which they do.
  const Model model = withDirections(grid({19, 18, 17}), 6);
  const std::vector<double> scalar = gridSpectrum({19, 18, 17});
  const double top = (scalar[0] + scalar[1]) / 2;
  Job job(model, interval(0, top).set("Memory Limit", 0.02).set("Subdomains", 8));
  const Outcome outcome = job.solve();
  EXPECT_EQ(faultOf(model, std::vector(5, scalar[0]), outcome), "");
  EXPECT_EQ(outcome.statistic("Counting Factorisations"), 1);
  EXPECT_EQ(job.solver.countBelow({(scalar[1] + scalar[2]) / 2}), std::vector{10LL});
}

}  // namespace
}  // namespace RFDDES::Test
