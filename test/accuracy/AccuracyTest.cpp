#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "accuracy/Refinement.hpp"
#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "common/Stage.hpp"
#include "projection/BlockLanczos.hpp"
#include "projection/ModeSearch.hpp"

namespace RFDDES::Test {
namespace {

class Projection : public testing::Test {
 protected:
  /// The first `count` exact pairs, with this much of a higher eigenvector mixed into each.
  [[nodiscard]] FirstPass polluted(int count, double amount) const {
    const Dense vectors = clone(exact.vectors.columnRange(0, count));
    add(amount, exact.vectors.columnRange(200, count), vectors);
    FirstPass pass{{{exact.values.begin(), exact.values.begin() + count}, Panels(stage.pencil.rows())},
                   stage.pencil.factorNear(window.lower.shift, -1e-3)};
    pass.modes.vectors.append(stage.scattered(vectors));
    return pass;
  }

  [[nodiscard]] std::string faultOfModes(const Modes& modes) const {
    std::vector<int> order = sequence(modes.size());
    std::sort(order.begin(), order.end(), [&](int a, int b) { return modes.values[a] < modes.values[b]; });
    std::vector<double> values = modes.values;
    std::sort(values.begin(), values.end());
    return faultOf(stage.model, {exact.values.begin(), exact.values.begin() + 30}, values,
                   stage.gathered(modes.vectors.select(order)));
  }

  Stage stage{membrane(20, 17, false), 4};
  Reference exact = finiteEigenpairs(stage.model);
  Window window = windowAround(stage.pencil, 0, (exact.values[29] + exact.values[30]) / 2);
  Accuracy accuracy;
  Random random{1, stage.pencil.comm.rank()};
  Monitor monitor;
};

TEST_F(Projection, TheSearchFindsEveryPair) {
  Modes modes{{}, Panels(stage.pencil.rows())};
  searchModes(stage.pencil, window, accuracy, modes, random, monitor);
  EXPECT_EQ(faultOfModes(modes), "");
}

TEST_F(Projection, TheErrorEstimateIsOfTheSizeOfTheError) {
  const Refined inspected = inspect(stage.pencil, window, accuracy, polluted(30, 1e-4));
  EXPECT_NE(inspected.failure.find("miss the tolerance"), std::string::npos);
  for (int j = 0; j < 30; ++j) {
    EXPECT_NEAR(inspected.qualities[j].error / (inspected.modes.values[j] - exact.values[j]), 1, 0.2) << j;
  }
}

TEST_F(Projection, PollutionFromJustOutsideTheWindowCannotExceedThePromise) {
  const double outsider = exact.values[30];
  window = windowAround(stage.pencil, 0, outsider - (outsider - exact.values[29]) / 10);
  accuracy.backwardError = 1e-2;  // So loose that the error of the value decides.
  const auto failure = [&](int j, double relativeError) {
    const double error = relativeError * exact.values[j];
    const double amount = std::sqrt(error / (outsider - exact.values[j] - error));
    FirstPass pass = polluted(30, 0);
    add(amount, stage.scattered(exact.vectors.columnRange(30, 1)), pass.modes.vectors.blocks()[0].columnRange(j, 1));
    return inspect(stage.pencil, window, accuracy, std::move(pass)).failure;
  };
  for (int j = 20; j < 28; ++j) {
    EXPECT_NE(failure(j, 1.05e-3), "") << j;
    EXPECT_EQ(failure(j, 1e-4), "") << j;
  }
}

TEST_F(Projection, ANewVectorLearnsOfItsCouplingWithAnOldOne) {
  constexpr double angle = 1e-3;
  const double gap = exact.values[1] - exact.values[0];
  Modes modes{{exact.values[0], exact.values[1]}, Panels(stage.pencil.rows())};
  for (const int j : {0, 1}) {
    const Dense vector = clone(exact.vectors.columnRange(j, 1));
    scale(vector, std::cos(angle));
    add(std::sin(j == 0 ? angle : -angle), exact.vectors.columnRange(1 - j, 1), vector);
    modes.vectors.append(stage.scattered(vector));
  }
  ASSERT_EQ(modes.vectors.blocks().size(), 2U);
  for (const double coupling : overlaps(stage.pencil, modes, 1, 1e-9).coupling) {
    EXPECT_NEAR(coupling / (angle * gap), 1, 0.01);
  }
}

TEST_F(Projection, ARepeatedVectorIsNotAnAnswer) {
  FirstPass pass = polluted(29, 0);
  pass.modes.append(polluted(1, 0).modes);
  const Refined inspected = inspect(stage.pencil, window, accuracy, std::move(pass));
  EXPECT_NE(inspected.failure, "");
  EXPECT_NEAR(inspected.orthogonality, 1, 1e-9);
}

TEST_F(Projection, RefinementCorrectsPairsAndSuppliesMissingOnes) {
  EXPECT_NE(inspect(stage.pencil, window, accuracy, polluted(25, 0)).failure.find("inertia counts 30"),
            std::string::npos);
  const Refined refined = refine(stage.pencil, window, accuracy, polluted(25, 1e-3), random, monitor);
  EXPECT_EQ(refined.failure, "");
  EXPECT_EQ(faultOfModes(refined.modes), "");
}

TEST_F(Projection, AShiftNextToAnEigenvalueDoesNotCondemnAPairOnAnEndpoint) {
  accuracy.edges = {exact.values[29]};
  FirstPass pass = polluted(30, 0);
  pass.factor = stage.pencil.factorNear(exact.values[0] * (1 - 1e-9), -1e-9 * exact.values[0]);
  const Refined refined = refine(stage.pencil, window, accuracy, std::move(pass), random, monitor);
  EXPECT_EQ(refined.failure, "");
  EXPECT_EQ(faultOfModes(refined.modes), "");
}

TEST(Assessment, TheRoundingLevelOfAZeroDiagonalDoesNotDependOnTheUnits) {
  constexpr int size = 60;
  Model chain{size, {}, {}};
  const auto unit = [](int i) { return i % 2 == 0 ? 0x1p-15 : 0x1p15; };
  for (int i = 0; i < size; ++i) {
    if (i > 0) addSymmetric(chain.stiffness, i, i - 1, 1);
    chain.mass.push_back({i, i, square(unit(i))});
  }
  const Stage stage(chain, 2);
  const double angle = std::acos(-1.0) / (size + 1);
  const Dense vector(size, 1);
  for (int i = 0; i < size; ++i) vector(i, 0) = std::sin(angle * (i + 1)) / unit(i);
  Modes modes{{0}, Panels(stage.pencil.rows())};
  modes.vectors.append(stage.scattered(vector));
  const auto factor = stage.pencil.factorNear(0.3 / stage.input.valueUnit, 0.01 / stage.input.valueUnit);
  const std::vector<Quality> qualities = assess(stage.pencil, *factor, modes);
  EXPECT_NEAR(modes.values[0] * stage.input.valueUnit, 2 * std::cos(angle), 1e-14);
  EXPECT_NEAR(qualities[0].rounding / (epsilon * modes.values[0]), 4, 0.1);
}

TEST(BlockLanczos, StopsBeforeTheMasslessUnknownsOverflow) {
  // In a tight cluster, each step divides their rounding errors by a tiny length.
  Model cluster{400, {}, {}};
  for (int i = 0; i < cluster.size; i += 2) {
    addSpring(cluster.stiffness, i + 1, i, 1 + 1e-10 * i);
    cluster.stiffness.push_back({i + 1, i + 1, 0.7});
    cluster.mass.push_back({i, i, 1});
  }
  const Stage stage(cluster, 2);
  const auto factor = stage.pencil.factorNear(-1, -0.1);
  Random random(1, stage.pencil.comm.rank());
  BlockLanczos lanczos(
      stage.pencil, [&](const View& x) { factor->solve(x); }, {}, 2, random);
  while (lanczos.canGrow()) lanczos.step();
  ASSERT_GT(lanczos.size(), 10);
  const Panels vectors = lanczos.vectors(lanczos.ritzPairs(), {0});
  EXPECT_TRUE(std::isfinite(largestMagnitude(vectors.blocks()[0])));
}

}  // namespace
}  // namespace RFDDES::Test
