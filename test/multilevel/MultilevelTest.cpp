// RF-DDES with bases from samples, on the subdomains alone and on all levels of the tree.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "common/Harness.hpp"
#include "common/Stage.hpp"
#include "counting/Counting.hpp"
#include "method/SampledRfDdes.hpp"
#include "multilevel/Branches.hpp"
#include "multilevel/Fit.hpp"

namespace RFDDES::Test {
namespace {

const Model sheet = membrane(70, 64, false);
const std::vector<double> lowest = within(membraneSpectrum(70, 64, false), 0, 0.3);

Parameters recursive(double upper, double tolerance = 1e-8) {
  return interval(0, upper).set("Recursion", "always").set("Subdomains", 12).set("Convergence Tolerance", tolerance);
}

TEST(Branches, HoldEachUnknownOnceAndFollowThoseUnderThem) {
  const Stage stage(sheet, 12);
  const Decomposition& decomposition = stage.pencil.decomposition;
  for (const int span : {0, 2, 100}) {
    const std::vector<Branch> branches = branchesOf(decomposition, span);
    std::vector<int> subdomains;
    std::vector<int> separators;
    for (int b = 0; b < length(branches); ++b) {
      subdomains.insert(subdomains.end(), branches[b].subdomains.begin(), branches[b].subdomains.end());
      separators.insert(separators.end(), branches[b].separators.begin(), branches[b].separators.end());
      EXPECT_TRUE(b + 1 == length(branches) ? branches[b].parent == -1 : branches[b].parent > b);
      EXPECT_LE(length(branches[b].subdomains), std::max(1, span));
    }
    std::sort(subdomains.begin(), subdomains.end());
    std::sort(separators.begin(), separators.end());
    EXPECT_EQ(subdomains, sequence(length(decomposition.subdomains)));
    EXPECT_EQ(separators, sequence(decomposition.interface.touched()));
  }
}

TEST(Fit, FindsTheRankOfTheSamplesAndTellsWhenTheyAreTooFew) {
  Random random(1, 0);
  const Dense samples = product(random.block(50, 8), random.block(8, 20));
  const Dense gram = innerProducts(samples, samples);
  Trial trial{sequence(16), zeros(20, 1)};
  trial.probes(19, 0) = 1 / std::sqrt(gram(19, 19));
  for (const Fit& fit : {fitBySamples(gram, trial, 1e-10), fitByDirections(gram, trial, 1e-10)}) {
    const Dense basis = product(selectColumns(samples, fit.chosen), fit.combinations);
    ASSERT_EQ(basis.columns, 8);
    const Dense overlaps = innerProducts(basis, basis);
    add(-1, identity(8), overlaps);
    EXPECT_LT(largestMagnitude(overlaps), 1e-10);
    EXPECT_LT(fit.error, 1e-10);
  }
  trial.training = sequence(4);
  EXPECT_GT(fitBySamples(gram, trial, 1e-10).error, 1e-3);
}

TEST(FirstPass, HasTheDigitsOfTheToleranceWithoutRefinement) {
  const Stage stage(sheet, 12);
  const double unit = stage.input.valueUnit;
  const CountedSubinterval subinterval = encloseInterval(stage.shifts, 0, 0.3 / unit);
  for (const Sampling sampling : {Sampling::subdomains, Sampling::allLevels}) {
    for (const double tolerance : {1e-3, 1e-5}) {
      Random random(0, stage.pencil.comm.rank());
      Monitor monitor;
      const Accuracy accuracy{tolerance, {}};
      const Settings settings;
      const Task task{stage.input, stage.pencil, stage.shifts, subinterval, accuracy, settings, random, monitor};
      const Modes modes = sampledRfDdes(task, sampling);
      ASSERT_EQ(modes.size(), length(lowest));
      for (int j = 0; j < modes.size(); ++j) EXPECT_NEAR(modes.values[j] * unit, lowest[j], tolerance / 10 * lowest[j]);
      const Dense x = stage.gathered(modes.vectors.select(sequence(modes.size())));
      const Dense overlaps = innerProducts(x, times(stage.model.mass, x));
      add(-1, identity(modes.size()), overlaps);
      EXPECT_LT(largestMagnitude(overlaps), accuracy.orthogonality());
    }
  }
}

TEST(Recursion, KeepsThePromisesAndProjectsOnLessForFewerDigits) {
  long long order = sheet.size;
  for (const double tolerance : {1e-8, 1e-3}) {
    const Outcome outcome = Job(sheet, recursive(0.3, tolerance)).solve();
    EXPECT_EQ(faultOf(sheet, lowest, outcome, tolerance), "");
    EXPECT_EQ(outcome.report.method, "rf-ddes");
    EXPECT_GT(outcome.statistic("Recursive Solves"), 0);
    EXPECT_EQ(outcome.statistic("Pairs Left to Lanczos"), 0);
    EXPECT_EQ(outcome.statistic("Complex Factorisations"), 0);
    EXPECT_LT(outcome.statistic("Projected Size"), order);
    order = outcome.statistic("Projected Size");
  }
  EXPECT_LT(order, 10 * length(lowest));
}

TEST(Recursion, FindsRigidModesAndMultipleEigenvalues) {
  const Model twins = joined(membrane(30, 30, true), membrane(30, 30, true));
  std::vector<double> expected = within(membraneSpectrum(30, 30, true), -1, 0.3);
  expected = RFDDES::joined<double>({expected, expected});
  std::sort(expected.begin(), expected.end());
  const Outcome outcome = Job(twins, recursive(0.3).set("Interval Lower", -1.0)).solve();
  EXPECT_EQ(faultOf(twins, expected, outcome), "");
  EXPECT_GT(outcome.statistic("Recursive Solves"), 0);
}

TEST(Recursion, SaysWhereItCannotRun) {
  const Outcome inside = Job(sheet, recursive(0.3).set("Interval Lower", 0.2)).solve();
  EXPECT_EQ(faultOf(sheet, within(lowest, 0.2, 0.3), inside), "");
  EXPECT_TRUE(inside.hasNote("not definite"));
  EXPECT_EQ(inside.statistic("Recursive Solves"), 0);

  const Outcome tuned = Job(sheet, recursive(0.1).set("Quadrature Nodes", 2)).solve();
  EXPECT_EQ(faultOf(sheet, within(lowest, 0, 0.1), tuned), "");
  EXPECT_TRUE(tuned.hasNote("complex filter"));
}

}  // namespace
}  // namespace RFDDES::Test
