// Eigenvalues chosen by number, as Anasazi's "Which" and NEV choose them.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "common/Harness.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

using Values = std::vector<double>;

Values chosen(Values values, const std::string& which, int count) {
  values = byPreference(values, which);
  values.resize(count);
  std::sort(values.begin(), values.end());
  return values;
}

void expectChosen(const Model& model, const Values& spectrum, int count, Parameters parameters = {}) {
  for (const std::string which : {"SR", "LR", "SM", "LM"}) {
    const Outcome outcome = Job(model, parameters.set("Which", which)).solveWhich(count);
    EXPECT_EQ(faultOf(model, chosen(spectrum, which, count), outcome), "") << count << " by " << which;
  }
}

void expectChosenOfShiftedGrid(double shift, int count, const Parameters& parameters = {}) {
  Model model = grid({21, 18});
  for (int i = 0; i < model.size; ++i) model.stiffness.push_back({i, i, -shift});
  Values spectrum = gridSpectrum({21, 18});
  for (double& value : spectrum) value -= shift;
  expectChosen(model, spectrum, count, parameters);
}

TEST(Which, OfDefinitePencilsOfEitherSign) {
  expectChosenOfShiftedGrid(0, 1);
  expectChosenOfShiftedGrid(0, 17);
  expectChosenOfShiftedGrid(9, 6);
}

TEST(Which, MagnitudesComeFromBothSides) {
  expectChosenOfShiftedGrid(4.03, 25);
  expectChosenOfShiftedGrid(3.98, 90, Parameters().set("Slices", 4).set("Slice Groups", 2));
}

TEST(Which, NearlyAllOrAll) {
  const Values values{-7, -2, -0.5, 0, 1, 3, 3, 6};
  for (const int count : {2, 5, 7, 8}) expectChosen(diagonal(values), values, count);
}

TEST(Which, ACountThatEndsInsideAMultipleEigenvalue) {
  expectChosen(membrane(15, 15, true), membraneSpectrum(15, 15, true), 2);
}

TEST(Which, InfiniteEigenvaluesAreNeverTheLargest) {
  Model model = grid({12, 13}).withMass();
  for (int i = 13 * 11; i < 13 * 12; ++i) addSymmetric(model.stiffness, i, model.size++, 1);
  expectChosen(model, gridSpectrum({11, 13}), 5);
  EXPECT_THROW(Job(model, Parameters().set("Which", "LR")).solver.solveWhich(13 * 11 + 1), InputError);
}

TEST(Which, OfEqualMagnitudesEitherIsTaken) {
  Job job(diagonal({-3, -1, 0.5, 1, 2}), Parameters().set("Which", "SM"));
  const Report& report = job.solver.solveWhich(2);
  EXPECT_TRUE(report.converged);
  ASSERT_EQ(report.eigenvalues.size(), 2U);
  EXPECT_NEAR(std::abs(report.eigenvalues[0]) + std::abs(report.eigenvalues[1]), 1.5, 1e-12);
}

TEST(Which, IsRefusedOrNotedWhereItMeansNothing) {
  EXPECT_NE(refusalOf(diagonal({1}), Parameters().set("Which", "LI")).find("SR, LR, SM, LM"), std::string::npos);
  const Outcome outcome = Job(diagonal({1, 2, 3}), interval(0, 2.5).set("Which", "LM")).solve();
  EXPECT_EQ(faultOf(diagonal({1, 2, 3}), {1, 2}, outcome), "");
  EXPECT_NE(outcome.report.notes.at(0).find("\"Which\" was ignored"), std::string::npos);
}

}  // namespace
}  // namespace RFDDES::Test
