// Vectors with neither stiffness nor mass leave the other eigenvalues as they are.
#include <gtest/gtest.h>

#include <cmath>

#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "kernels/Random.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

const Model sheet = membrane(16, 13, false);
const std::vector<double> sheetSpectrum = membraneSpectrum(16, 13, false);

/// Gives each node of the sheet two rotations in tilted axes. It has stiffness, and perhaps inertia, for their sum
/// only.
Model withDrilling(bool inertia, std::vector<double>& spectrum) {
  Model model = sheet;
  for (int node = 0; node < sheet.size; ++node, ++model.size) {
    addSpring(model.stiffness, model.size, node, 1.0 / 3);
    model.stiffness.push_back({model.size, model.size, 0.1});
    if (inertia) model.mass.push_back({model.size, model.size, 1.0 / 70});
  }
  spectrum = finiteEigenpairs(model).values;
  Random random(2, 0);
  for (int node = 0; node < sheet.size; ++node)
    splitUnknown(model, sheet.size + node, std::tan(0.8 + 0.7 * random.next()));
  return model;
}

class NullVectors : public testing::TestWithParam<std::string> {
 protected:
  static Outcome expectSolved(const Model& model, const std::vector<double>& spectrum, int nullVectors) {
    Job run(model, interval(0, (spectrum[9] + spectrum[10]) / 2, GetParam()));
    Outcome outcome = run.solve();
    EXPECT_EQ(faultOf(model, {spectrum.begin(), spectrum.begin() + 10}, outcome), "");
    EXPECT_EQ(outcome.statistic("Common Null Vectors"), nullVectors);
    EXPECT_EQ(outcome.hasNote(text("have ", nullVectors, " common null vector")), nullVectors > 0);
    const Outcome again = run.solve();
    EXPECT_TRUE(again.flag("Reused Analysis"));
    EXPECT_EQ(again.report.eigenvalues, outcome.report.eigenvalues);
    EXPECT_EQ(again.statistic("Common Null Vectors"), nullVectors);
    EXPECT_EQ(run.solver.count(), 10);
    return outcome;
  }
};
INSTANTIATE_TEST_SUITE_P(Methods, NullVectors, testing::Values("auto", "rf-ddes"));

TEST_P(NullVectors, UnusedRowsAreNamed) {
  Model model = sheet;
  model.size += 2;
  EXPECT_TRUE(expectSolved(model, sheetSpectrum, 2).hasNote("Rows 209, 210 were held"));
}

TEST_P(NullVectors, ALoosePartWithoutMass) {
  Model model = joined(sheet, membrane(7, 6, true));
  model.mass = sheet.mass;
  expectSolved(model, sheetSpectrum, 1);
}

TEST_P(NullVectors, RedundantConstraints) {
  // Multipliers fix the last row of a grid, and three more repeat combinations of them.
  Model model = grid({13, 13}).withMass();
  for (int i = 12 * 13; i < 13 * 13; ++i) addSymmetric(model.stiffness, i, model.size++, 1e-6);
  for (int i = 12 * 13; i < 12 * 13 + 3; ++i, ++model.size) {
    addSymmetric(model.stiffness, i, model.size, 0.3);
    addSymmetric(model.stiffness, i + 5, model.size, 0.7);
  }
  expectSolved(model, gridSpectrum({13, 12}), 3);
}

TEST_P(NullVectors, AFreePressure) {
  // Pressures on a ring force all velocities to be equal, and only their differences act.
  constexpr int cells = 60;
  Model model = sheet;
  for (int k = 0; k < cells; ++k) {
    addSymmetric(model.stiffness, 3 * k, sheet.size + k, 1);
    addSymmetric(model.stiffness, 3 * k, sheet.size + (k + 1) % cells, -1);
  }
  model.size += cells;
  Model merged{sheet.size, {}, {}};
  const auto place = [](int i) { return i % 3 == 0 && i < 3 * cells ? 0 : i; };
  for (const Entry& e : sheet.stiffness) merged.stiffness.push_back({place(e.row), place(e.column), e.value});
  for (const Entry& e : sheet.mass) merged.mass.push_back({place(e.row), place(e.column), e.value});
  for (int k = 1; k < cells; ++k) merged.stiffness.push_back({3 * k, 3 * k, 1});
  expectSolved(model, finiteEigenpairs(merged).values, 1);
}

TEST_P(NullVectors, DrillingRotationsExactOrRounded) {
  for (const bool inertia : {false, true}) {
    std::vector<double> spectrum;
    const Model shell = withDrilling(inertia, spectrum);
    expectSolved(shell, spectrum, sheet.size);
    for (const int digits : {7, 10, 14}) {
      SCOPED_TRACE(digits);
      expectSolved({shell.size, rounded(shell.stiffness, shell.size, digits), rounded(shell.mass, shell.size, digits),
                    0.5 * std::pow(10.0, 1 - digits)},
                   spectrum, sheet.size);
    }
  }
}

TEST_P(NullVectors, AStiffLinkBetweenMasslessUnknownsIsNone) {
  // The link moves almost freely, and the entries have seven digits.
  Model model = grid({30}).withMass();
  addSpring(model.stiffness, 4, 30, 1);
  addSpring(model.stiffness, 30, 31, 9876543);
  addSpring(model.stiffness, 31, 20, 1);
  model.size += 2;
  expectSolved(model, finiteEigenpairs(model).values, 0);
}

TEST_P(NullVectors, APenaltyMakesNoneOfAStiffLinkWithoutMass) {
  // The mass sees only the sum of the first two unknowns. A link ties the third to their difference.
  const std::vector<double> tie{1, -1, -1};
  for (const double penalty : {1.0, 1e20, 1e36}) {
    for (const double link : {1e3, 1e6, 1e9}) {
      Model model = grid({3});
      for (int i = 0; i < 9; ++i) model.stiffness.push_back({i / 3, i % 3, link * M_PI * tie[i / 3] * tie[i % 3]});
      const Dense lump = denseOf({{0, 0, 1}, {1, 0, 1}}, 3);
      const Dense shape = denseSolve(denseOf(model.stiffness, 3), lump);
      model.stiffness.push_back({model.size++, 3, 10 * penalty});
      model.mass = {{0, 0, 1}, {0, 1, 1}, {1, 0, 1}, {1, 1, 1}, {3, 3, 1}};
      const Outcome outcome = Job(model, Parameters().set("Method", GetParam())).solveSmallest(1);
      EXPECT_EQ(faultOf(model, {1 / (shape(0, 0) + shape(1, 0))}, outcome), "") << link << " " << penalty;
      EXPECT_EQ(outcome.statistic("Common Null Vectors"), 0);
    }
  }
}

TEST_P(NullVectors, APenaltyMakesNoneOfAMultiplier) {
  for (const double penalty : {1e10, 1e20, 1e36}) {
    Model model = joined(grid({2}), diagonal({penalty, 0}));
    addSymmetric(model.stiffness, 0, 3, 1);
    model.mass = {{0, 0, 1}, {0, 1, 1}, {1, 0, 1}, {1, 1, 1}, {2, 2, 1}};
    Job job(model, interval(0, infinity, GetParam()));
    EXPECT_EQ(faultOf(model, {2}, job.solveSmallest(1)), "") << penalty;
    EXPECT_EQ(job.solver.count(), 2) << penalty;
  }
}

}  // namespace
}  // namespace RFDDES::Test
