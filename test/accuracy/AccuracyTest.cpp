#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "accuracy/Assessment.hpp"
#include "accuracy/Overlaps.hpp"
#include "accuracy/Refinement.hpp"
#include "accuracy/StepSamples.hpp"
#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "common/Stage.hpp"
#include "counting/Counting.hpp"

namespace RFDDES::Test {
namespace {

class Measuring : public testing::Test {
 protected:
  /// The first `count` exact pairs, with this much of a higher eigenvector mixed into each. The owner then has a factor
  /// at the lower end.
  [[nodiscard]] Modes polluted(int count, double amount) const {
    const Dense vectors = clone(exact.vectors.columnRange(0, count));
    add(amount, exact.vectors.columnRange(200, count), vectors);
    Modes rough{{exact.values.begin(), exact.values.begin() + count}, Panels(stage.pencil.rows())};
    stage.shifts.factorNear(subinterval.lower.shift, -1e-3);
    rough.vectors.append(stage.scattered(vectors));
    return rough;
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
  Subinterval subinterval = encloseInterval(stage.shifts, 0, (exact.values[29] + exact.values[30]) / 2);
  Accuracy accuracy;
  Random random{1, stage.pencil.comm.rank()};
  Monitor monitor;
};

TEST_F(Measuring, TheErrorEstimateIsOfTheSizeOfTheError) {
  const Refined inspected = inspect(stage.pencil, stage.shifts, subinterval, accuracy, polluted(30, 1e-4));
  EXPECT_NE(inspected.failure.find("miss the tolerance"), std::string::npos);
  for (int j = 0; j < 30; ++j) {
    EXPECT_NEAR(inspected.qualities[j].error / (inspected.modes.values[j] - exact.values[j]), 1, 0.2) << j;
  }
}

TEST_F(Measuring, WithoutASolveTheEstimateIsABoundAndPassesNoPoorPair) {
  const Stage plain(grid({20, 17}), 4);
  const Reference pairs = finiteEigenpairs(plain.model);
  const Subinterval lowest = encloseInterval(plain.shifts, -0.01, (pairs.values[9] + pairs.values[10]) / 2);
  accuracy.edges = {lowest.lower.shift, lowest.upper.shift};
  accuracy.backwardError = 1e-4;
  for (const double amount : {1e-6, 1e-5, 1e-4, 3e-3}) {
    const Dense vectors = clone(pairs.vectors.columnRange(0, 10));
    add(amount, pairs.vectors.columnRange(10, 10), vectors);
    Modes rough{{pairs.values.begin(), pairs.values.begin() + 10}, Panels(plain.pencil.rows())};
    rough.vectors.append(plain.scattered(vectors));
    const Refined inspected = inspect(plain.pencil, plain.shifts, lowest, accuracy, std::move(rough));
    EXPECT_EQ(inspected.failure.empty(), amount < 1e-3) << amount;
    for (int j = 0; j < 10; ++j) {
      EXPECT_GT(inspected.qualities[j].bound, 0.9 * square(amount) * (pairs.values[10 + j] - pairs.values[j]))
          << amount;
    }
  }
}

TEST_F(Measuring, SamplesBoundTheStepOfEveryResidual) {
  constexpr int count = 60;
  // Smooth and rough ones, and some on a single row.
  const Dense all = times(stage.model.mass, exact.vectors.columnRange(100, count));
  copy(times(stage.model.mass, exact.vectors.columnRange(0, 20)), all.columnRange(0, 20));
  fill(all.columnRange(40, 20), 0);
  for (int j = 40; j < count; ++j) all(17 * (j - 40) + j % 7, j) = 1;
  const Dense residuals = stage.scattered(all);
  const Pencil& pencil = stage.pencil;
  for (const auto& [shift, rounds] :
       {std::pair{-0.1, false}, {-0.2, true}, {(exact.values[9] + exact.values[10]) / 2, false}}) {
    stage.shifts.rounds = rounds;
    const Shifts::Factor factor = stage.shifts.factorNear(shift, 1e-9, Shifts::Use::iteration);
    const Dense steps = clone(residuals);
    factor->solve(steps);
    const std::vector<double> energies = globalDots<double>(pencil.comm, steps, residuals);
    const std::vector<double> squares = globalDots<double>(pencil.comm, steps, pencil.times(massOnly, steps));
    const std::vector<StepBound> bounds = StepSamples(pencil, *factor).boundsFor(residuals);
    for (int j = 0; j < count; ++j) {
      EXPECT_GT(bounds[j].energy, std::abs(energies[j])) << shift << ' ' << j;
      EXPECT_LT(bounds[j].energy, shift < 0 ? 7 * energies[j] : infinity) << shift << ' ' << j;
      EXPECT_GT(bounds[j].squaredStep, squares[j]) << shift << ' ' << j;
      EXPECT_LT(bounds[j].squaredStep, 60 * squares[j]) << shift << ' ' << j;
    }
  }
}

TEST(ManyPairs, SamplesPassTheAccurateOnesAndNoOther) {
  constexpr int count = 288;
  const Stage stage(box({4, 4, 5}, 2), 4);
  ASSERT_TRUE(StepSamples::pays(stage.pencil, count));
  const Reference exact = finiteEigenpairs(stage.model);
  const double top = (exact.values[count + 40] + exact.values[count + 41]) / 2;
  const Accuracy accuracy{1e-4, {-top, top}};
  const Dense vectors = clone(exact.vectors.columnRange(0, count));
  const auto errorOf = [&](int j) { return (j % 100 == 50 ? 3 : 0.01) * accuracy.allowedError(exact.values[j], 0); };
  for (int j = 0; j < count; ++j) {
    add(std::sqrt(errorOf(j) / (exact.values[600 + j] - exact.values[j])), exact.vectors.columnRange(600 + j, 1),
        vectors.columnRange(j, 1));
  }
  Modes modes{{exact.values.begin(), exact.values.begin() + count}, Panels(stage.pencil.rows())};
  for (int j = 0; j < count; j += panelWidth) modes.vectors.append(stage.scattered(vectors.columnRange(j, panelWidth)));
  const std::vector<Quality> qualities =
      assess(stage.pencil, *stage.shifts.factorNear(-top, -1e-3), accuracy, top, modes);
  for (int j = 0; j < count; ++j) {
    EXPECT_GT(qualities[j].error + pollution(qualities[j].residual, top - modes.values[j]), 0.99 * errorOf(j)) << j;
    // A solve would give less than the whole error, and the diagonal of M would not pass these.
    EXPECT_TRUE(j >= panelWidth || qualities[j].error > errorOf(j)) << j;
    EXPECT_EQ(qualities[j].error > accuracy.allowedError(modes.values[j], qualities[j].rounding), j % 100 == 50) << j;
  }
}

TEST_F(Measuring, PollutionFromJustOutsideTheSubintervalCannotExceedThePromise) {
  const double outsider = exact.values[30];
  subinterval = encloseInterval(stage.shifts, 0, outsider - (outsider - exact.values[29]) / 10);
  accuracy.backwardError = 1e-2;  // So loose that the error of the value decides.
  const auto failure = [&](int j, double relativeError) {
    const double error = relativeError * exact.values[j];
    const double amount = std::sqrt(error / (outsider - exact.values[j] - error));
    Modes rough = polluted(30, 0);
    add(amount, stage.scattered(exact.vectors.columnRange(30, 1)), rough.vectors.blocks()[0].write().columnRange(j, 1));
    return inspect(stage.pencil, stage.shifts, subinterval, accuracy, std::move(rough)).failure;
  };
  for (int j = 20; j < 28; ++j) {
    EXPECT_NE(failure(j, 1.05e-3), "") << j;
    EXPECT_EQ(failure(j, 1e-4), "") << j;
  }
}

TEST_F(Measuring, TheCouplingOfTwoVectorsIsNotUnderrated) {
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
    EXPECT_GE(coupling, angle * gap);
    EXPECT_LT(coupling, 11 * angle * gap);
  }
}

TEST_F(Measuring, ARepeatedVectorIsNotAnAnswer) {
  Modes rough = polluted(29, 0);
  rough.append(polluted(1, 0));
  const Refined inspected = inspect(stage.pencil, stage.shifts, subinterval, accuracy, std::move(rough));
  EXPECT_NE(inspected.failure, "");
  EXPECT_NEAR(inspected.orthogonality, 1, 1e-9);
}

TEST_F(Measuring, RefinementCorrectsPairsAndSuppliesMissingOnes) {
  EXPECT_NE(
      inspect(stage.pencil, stage.shifts, subinterval, accuracy, polluted(25, 0)).failure.find("inertia counts 30"),
      std::string::npos);
  const Refined refined =
      refine(stage.pencil, stage.shifts, subinterval, accuracy, polluted(25, 1e-3), {}, random, monitor);
  EXPECT_EQ(refined.failure, "");
  EXPECT_EQ(faultOfModes(refined.modes), "");
}

TEST_F(Measuring, AShiftNextToAnEigenvalueDoesNotCondemnAPairOnAnEdge) {
  accuracy.edges = {exact.values[29]};
  Modes rough = polluted(30, 0);
  stage.shifts.factorNear(exact.values[0] * (1 - 1e-9), -1e-9 * exact.values[0]);
  const Refined refined =
      refine(stage.pencil, stage.shifts, subinterval, accuracy, std::move(rough), {}, random, monitor);
  EXPECT_EQ(refined.failure, "");
  EXPECT_EQ(faultOfModes(refined.modes), "");
}

/// Inspects the given vectors for the eigenvalues of a diagonal matrix that lie below `upper`.
Refined inspected(const std::vector<double>& spectrum, double upper, const View& vectors) {
  const Stage stage(diagonal(spectrum), 2);
  const Subinterval subinterval = encloseInterval(stage.shifts, 0, upper / stage.input.valueUnit);
  Modes rough{std::vector<double>(vectors.columns, 1 / stage.input.valueUnit), Panels(stage.pencil.rows())};
  stage.shifts.factorNear(0.9 / stage.input.valueUnit, -1e-3);
  for (int j = 0; j < vectors.columns; j += 25) {
    rough.vectors.append(stage.scattered(vectors.columnRange(j, std::min(25, vectors.columns - j))));
  }
  Refined refined = inspect(stage.pencil, stage.shifts, subinterval, {}, std::move(rough));
  for (double& value : refined.modes.values) value *= stage.input.valueUnit;
  for (Quality& quality : refined.qualities) quality.bound *= stage.input.valueUnit;
  return refined;
}

TEST_F(Measuring, APairFarFromTheShiftIsCorrectedFromANearerOne) {
  // A step from beside the first eigenvalue outside magnifies the part of its eigenvector.
  Modes rough = polluted(30, 0);
  add(1e-4, stage.scattered(exact.vectors.columnRange(30, 1)), rough.vectors.blocks()[0].write().columnRange(0, 1));
  stage.shifts.factorNear(1.01 * exact.values[30], 1e-4 * exact.values[30]);
  const Refined refined =
      refine(stage.pencil, stage.shifts, subinterval, accuracy, std::move(rough), {}, random, monitor);
  EXPECT_EQ(refined.failure, "");
  EXPECT_EQ(faultOfModes(refined.modes), "");
  EXPECT_EQ((Outcome{monitor.report(), {}}.statistic("Pairs Left to Lanczos")), 0);
}

TEST(Bounds, CoverOneEigenvalueSpreadOverTheVectorsOfACluster) {
  // The reflection gives each vector a hundredth of the last eigenvector, so all values look like 1 + split / 100.
  constexpr int size = 100;
  const Dense reflection = identity(size);
  Dense normal(size, 1);
  fill(normal, 0.1);
  normal(size - 1, 0) -= 1;
  multiply(-2 / columnDots(normal, normal)[0], normal, Op::plain, normal, Op::transpose, 1, reflection);
  for (const double split : {1e-11, 2e-9}) {
    std::vector<double> spectrum(size, 1);
    spectrum.back() += split;
    const Refined refined = inspected(spectrum, 2, reflection);
    for (const Quality& quality : refined.qualities) EXPECT_GT(quality.bound, 0.9 * split);
    EXPECT_EQ(refined.failure.empty(), split < 1e-9) << refined.failure;
  }
}

TEST(Bounds, CoverAnErrorThatAllVectorsOfAClusterShare) {
  // Each is off by `each` along the same outsider. One combination of them has all of that.
  constexpr int size = 50;
  constexpr double each = 1e-10;
  std::vector<double> spectrum(size + 1, 1);
  spectrum.back() = 2;
  const Dense vectors = zeros(size + 1, size);
  copy(identity(size), vectors);
  fill(vectors.rowRange(size, 1), std::sqrt(each));
  for (const Quality& quality : inspected(spectrum, 1.9, vectors).qualities) EXPECT_GT(quality.bound, size * each);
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
  const auto factor = stage.shifts.factorNear(0.3 / stage.input.valueUnit, 0.01 / stage.input.valueUnit);
  const std::vector<Quality> qualities = assess(stage.pencil, *factor, Accuracy{1e-16, {}}, infinity, modes);
  EXPECT_NEAR(modes.values[0] * stage.input.valueUnit, 2 * std::cos(angle), 1e-14);
  EXPECT_NEAR(qualities[0].rounding / (epsilon * modes.values[0]), 4, 0.1);
}

}  // namespace
}  // namespace RFDDES::Test
