// The work follows the eigenvalues that were asked for, however many lie beside them.
#include <gtest/gtest.h>

#include <algorithm>

#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

using Values = std::vector<double>;

constexpr int nodes = 800;

/// The Gram matrix of the differences on a ladder, from its edges to its cells, plus `shift` times the identity. Like a
/// curl-curl matrix it has the eigenvalue `shift` for each gradient, 2 nodes - 1 times.
Model ladder(double shift) {
  Model model = diagonal(Values(3 * nodes - 2, shift));
  for (int cell = 0; cell + 1 < nodes; ++cell) {
    const std::vector<std::pair<int, double>> edges{
        {3 * cell, 1}, {3 * cell + 1, 1}, {3 * cell + 2, -1}, {3 * cell + 3, -1}};
    for (const auto& [i, a] : edges) {
      for (const auto& [j, b] : edges) model.stiffness.push_back({i, j, a * b});
    }
  }
  return model;
}

/// Its other eigenvalues.
Values resonances(double shift) {
  Values values = gridSpectrum({nodes - 1});
  for (double& value : values) value += 2 + shift;
  return values;
}

Model negated(Model model) {
  for (Entry& entry : model.stiffness) entry.value = -entry.value;
  return model;
}

class Clusters : public testing::TestWithParam<std::string> {
 protected:
  /// The memory does not hold the vectors of the cluster.
  static Parameters confined(Parameters parameters) {
    return parameters.set("Method", GetParam()).set("Memory Limit", 0.02 / worldSize());
  }
};
INSTANTIATE_TEST_SUITE_P(Methods, Clusters, testing::Values("auto", "rf-ddes"));

TEST_P(Clusters, AnIntervalThatStartsJustAboveANullSpace) {
  const Model model = ladder(0);
  for (const double lower : {1e-11, 1e-4}) {
    const Outcome outcome = Job(model, confined(interval(lower, 2.003))).solve();
    EXPECT_EQ(faultOf(model, within(resonances(0), lower, 2.003), outcome), "") << lower;
    EXPECT_LT(outcome.statistic("Lanczos Vectors"), 1000);
  }
  EXPECT_THROW(Job(model, confined(interval(0, 2.003))).solve(), TooLargeError);
}

TEST_P(Clusters, AnIntervalThatEndsJustBelowACluster) {
  const Model model = negated(ladder(1));
  Values expected = within(resonances(1), 0, 3.003);
  for (double& value : expected) value = -value;
  std::reverse(expected.begin(), expected.end());
  EXPECT_EQ(faultOf(model, expected, Job(model, confined(interval(-3.003, -1 - 1e-10))).solve()), "");
}

TEST_P(Clusters, ACountThatEndsInsideACluster) {
  for (const double shift : {0.0, 0.7}) {
    const Model model = ladder(shift);
    const Outcome outcome = Job(model, confined({})).solveSmallest(40);
    EXPECT_EQ(faultOf(model, Values(40, shift), outcome), "") << shift;
    EXPECT_LT(outcome.statistic("Lanczos Vectors"), 400);
  }
  const Model below = joined(ladder(0.7), diagonal({0.1, 0.2, 0.7 - 1e-9}));
  EXPECT_EQ(faultOf(below, {0.1, 0.2, 0.7 - 1e-9, 0.7, 0.7}, Job(below, confined({})).solveSmallest(5)), "");
  const Model above = negated(below);
  EXPECT_EQ(faultOf(above, {-0.7, -0.7, -0.7 + 1e-9, -0.2, -0.1},
                    Job(above, confined(Parameters().set("Which", "LR"))).solveWhich(5)),
            "");
}

TEST_P(Clusters, ACountThatEndsInsideAClusterThatInertiaCanDivide) {
  Values spectrum(3000);
  for (int k = 0; k < length(spectrum); ++k) spectrum[k] = 1 + 1e-10 * k;
  const Model model = diagonal(spectrum);
  EXPECT_EQ(faultOf(model, {spectrum.begin(), spectrum.begin() + 20}, Job(model, confined({})).solveSmallest(20)), "");
}

TEST(Multipliers, ThatLeaveSubdomainsFullOfEigenvaluesSendRfDdesToLanczos) {
  // One multiplier for each node but the last removes the gradients.
  Model model = ladder(0).withMass();
  for (int node = 0; node < 2 * nodes - 1; ++node, ++model.size) {
    const int rung = 3 * (node / 2);
    const int rail = rung + 1 + node % 2;
    addSymmetric(model.stiffness, model.size, rung, node % 2 == 0 ? -1 : 1);
    if (rung > 0) addSymmetric(model.stiffness, model.size, rail - 3, -1);
    if (node / 2 + 1 < nodes) addSymmetric(model.stiffness, model.size, rail, 1);
  }
  const Outcome outcome = Job(model, interval(0, 2.003, "rf-ddes").set("Subdomains", 2)).solve();
  EXPECT_EQ(faultOf(model, within(resonances(0), 0, 2.003), outcome), "");
  EXPECT_EQ(outcome.report.method, "shift-invert");
  EXPECT_TRUE(outcome.hasNote("a subdomain has too many eigenvalues"));
}

TEST(EdgeStates, OfTheCutsAreLeftToLanczos) {
  // A tube of graphene with zigzag ends. Each end has a state near zero for every third cell around it.
  const int rings = 100;
  const int around = 99;
  Model model{2 * rings * around, {}, {}};
  for (int cell = 0; cell < rings * around; ++cell) {
    const int beside = cell - cell % around + (cell + 1) % around;
    for (const int other : {cell, beside, cell + around}) {
      if (other < rings * around) addSymmetric(model.stiffness, cell, rings * around + other, -1);
    }
  }
  const Outcome outcome = Job(model, interval(-0.3 / 2.7, 0.3 / 2.7, "rf-ddes")).solve();
  EXPECT_TRUE(outcome.report.converged);
  EXPECT_EQ(outcome.report.eigenvalues.size(), 100U);
  EXPECT_TRUE(outcome.hasNote("edge states"));
}

}  // namespace
}  // namespace RFDDES::Test
