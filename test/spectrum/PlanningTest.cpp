// What the solver chooses, and how many factorisations it spends. doc/performance.md has the times behind the choices.
#include <gtest/gtest.h>

#include "common/Harness.hpp"
#include "common/Stage.hpp"
#include "method/Choice.hpp"

namespace RFDDES::Test {
namespace {

/// For a subinterval that is a thousandth of the norm wide, of which the lowest share may be `empty`.
Choice choiceFor(const Stage& stage, long long count, long long below, const Accuracy& accuracy, double empty = 0) {
  Subinterval subinterval;
  subinterval.lower.below = below;
  subinterval.upper.below = below + count;
  subinterval.upper.shift = 1e-3 * stage.pencil.scales.stiffnessNorm / stage.pencil.scales.massNorm;
  subinterval.lower.nearest = empty * subinterval.width();
  return chooseMethod(stage.pencil, stage.input.form, std::vector{subinterval}, accuracy, {});
}

Method choice(const Stage& stage, long long count, long long below = 0) {
  return choiceFor(stage, count, below, {1e-8, {}}).method;
}

TEST(Auto, ReducesAllLevelsForManyOfTheLowestPairsToAFewDigits) {
  // The diagonal separators of a five-point stencil would be too thin to gain from a reduction.
  const Stage stage(membrane(400, 401, false), 32);
  EXPECT_EQ(choiceFor(stage, 1000, 0, {1e-3, {}}).sampling, Sampling::allLevels);
  EXPECT_EQ(choiceFor(stage, 1000, 1, {1e-3, {}}).sampling, Sampling::none);
  EXPECT_EQ(choiceFor(stage, 1000, 0, {1e-8, {}}).sampling, Sampling::none);
  EXPECT_EQ(choiceFor(stage, 1000, 0, {1e-3, {}}, 0.9).sampling, Sampling::none);
  EXPECT_EQ(choiceFor(stage, 1000, 0, Accuracy{1e-3, {}}.forSlices(true)).sampling, Sampling::none);
  EXPECT_EQ(choiceFor(stage, 10, 0, {1e-3, {}}).method, Method::shiftInvert);
}

TEST(Auto, TakesNoSamplesOfABulkySolid) {
  EXPECT_EQ(choiceFor(Stage(grid({36, 37, 38}), 16), 1000, 0, {1e-3, {}}).method, Method::shiftInvert);
}

TEST(Auto, TakesRfDdesForManyPairsOfALargeMembraneOnly) {
  const Stage stage(grid({400, 401}), 32);
  EXPECT_EQ(choice(stage, 20), Method::shiftInvert);
  for (const long long count : {400, 700}) EXPECT_EQ(choice(stage, count), Method::rfDdes) << count;
  EXPECT_EQ(choice(stage, 400, 10000), Method::shiftInvert);
}

TEST(Auto, TakesLanczosOnPlatesAndSolids) {
  for (const Model& model : {withDirections(box({50, 45, 2}, 1), 3), grid({30, 31, 32})}) {
    const Stage stage(model, 8);
    for (const long long count : {20, 300, 1000}) EXPECT_EQ(choice(stage, count), Method::shiftInvert) << count;
  }
}

TEST(Factorisations, AnIntervalFromZeroTakesOneAtEachEndWhereverItEndsBetweenEigenvalues) {
  const std::vector<int> sizes{17, 19, 22};
  const std::vector<double> spectrum = gridSpectrum(sizes);
  for (const int count : {1, 2, 4, 7, 10, 11, 17}) {
    const Outcome outcome = Job(grid(sizes), interval(0, (spectrum[count - 1] + spectrum[count]) / 2)).solve();
    EXPECT_EQ(faultOf(grid(sizes), {spectrum.begin(), spectrum.begin() + count}, outcome), "");
    EXPECT_EQ(outcome.statistic("Counting Factorisations"), 2) << count;
    EXPECT_EQ(outcome.statistic("Lanczos Factorisations"), 0) << count;
  }
}

TEST(Factorisations, TheSmallestOfASolidTakeAtMostOneMore) {
  const std::vector<int> sizes{28, 29, 31};
  const std::vector<double> spectrum = gridSpectrum(sizes);
  for (const int count : {25, 90}) {
    const Outcome outcome = Job(grid(sizes), {}).solveSmallest(count);
    EXPECT_EQ(faultOf(grid(sizes), {spectrum.begin(), spectrum.begin() + count}, outcome), "");
    EXPECT_LE(outcome.statistic("Counting Factorisations"), 3) << count;
  }
}

}  // namespace
}  // namespace RFDDES::Test
