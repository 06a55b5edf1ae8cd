// The further levels of parallelism, and answers that need not fit in memory.
#include <gtest/gtest.h>

#include <algorithm>

#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

/// A square, so that most eigenvalues are double and cuts fall near pairs.
const Model sheet = membrane(36, 36, false);
const std::vector<double> expected = within(membraneSpectrum(36, 36, false), 0, 1.1);

Parameters sliced(int slices, int groups) {
  return interval(0, 1.1, "rf-ddes").set("Slices", slices).set("Slice Groups", groups);
}

TEST(Slices, InTurnAndInGroupsLoseAndDoubleNothing) {
  for (const int groups : {1, 2, 3}) {
    const Outcome outcome = Job(sheet, sliced(4, groups)).solve();
    EXPECT_EQ(faultOf(sheet, expected, outcome), "") << groups;
    EXPECT_EQ(outcome.parameter("Slices"), 4);
    EXPECT_EQ(outcome.parameter("Slice Groups"), std::min(groups, worldSize()));
  }
}

TEST(Slices, ACutCannotSplitAMultipleEigenvalue) {
  EXPECT_EQ(faultOfSolving(grid({24, 24}), gridSpectrum({24, 24}), interval(3.7, 4.3).set("Slices", 2)), "");
}

TEST(Slices, TheSmallestEndInTheLastSlice) {
  Job run(sheet, Parameters().set("Slices", 3));
  EXPECT_EQ(faultOf(sheet, {expected.begin(), expected.begin() + 60}, run.solveSmallest(60)), "");
}

TEST(Slices, SpareRanksFormGroupsUnasked) {
  const Outcome outcome = Job(grid({30, 31}), interval(0, 4.1)).solve();
  EXPECT_EQ(faultOf(grid({30, 31}), within(gridSpectrum({30, 31}), 0, 4.1), outcome), "");
  EXPECT_EQ(outcome.parameter("Slice Groups"), std::min(3, worldSize()));
}

TEST(Slices, AreHandedOverOneByOneAndStayOrthogonal) {
  for (const int groups : {1, 2}) {
    Job run(sheet, sliced(5, groups));
    std::vector<double> values;
    const Dense vectors = zeros(sheet.size, length(expected));
    int deliveries = 0;
    run.solver.setSliceHandler([&](const std::vector<double>& part, const MultiVector& block) {
      ASSERT_LE(values.size() + part.size(), expected.size());
      copy(gathered(block), vectors.columnRange(length(values), length(part)));
      values.insert(values.end(), part.begin(), part.end());
      ++deliveries;
    });
    const Outcome outcome = run.solve();
    EXPECT_TRUE(outcome.report.converged) << outcome.report.reason;
    EXPECT_EQ(deliveries, 5);
    EXPECT_EQ(outcome.vectors.columns, 0);
    EXPECT_EQ(faultOf(sheet, expected, values, vectors), "");
  }
}

TEST(Batches, HoldTheSameVectorsAsTheWholeAnswer) {
  for (const int slices : {1, 3}) {
    const Outcome whole = Job(sheet, sliced(slices, 1)).solve();
    Job run(sheet, sliced(slices, 1));
    std::vector<double> values;
    const Dense vectors = zeros(sheet.size, length(expected));
    run.solver.setBatchHandler([&](const std::vector<double>& part, const MultiVector& block) {
      ASSERT_LE(values.size() + part.size(), expected.size());
      EXPECT_LE(part.size(), 32U);
      copy(gathered(block), vectors.columnRange(length(values), length(part)));
      values.insert(values.end(), part.begin(), part.end());
    });
    EXPECT_EQ(run.solve().vectors.columns, 0);
    EXPECT_EQ(values, whole.report.eigenvalues);
    EXPECT_EQ(difference(vectors, whole.vectors), 0);
  }
}

TEST(ValuesOnly, NeedMemoryForOneSliceOnly) {
  const Model model = grid({40, 41});
  const std::vector<double> spectrum = within(gridSpectrum({40, 41}), 0, 3);
  const double vectorsGiB = 8.0 * model.size * length(spectrum) / worldSize() / (1 << 30);
  Parameters parameters = interval(0, 3).set("Memory Limit", vectorsGiB);
  EXPECT_NE(refusalOf(model, parameters).find(text(spectrum.size(), " eigenvalues")), std::string::npos);

  const Outcome outcome = Job(model, parameters.set("Compute Vectors", false)).solve();
  EXPECT_TRUE(outcome.report.converged);
  EXPECT_EQ(outcome.vectors.columns, 0);
  EXPECT_GT(outcome.parameter("Slices"), 2);
  ASSERT_EQ(outcome.report.eigenvalues.size(), spectrum.size());
  for (int j = 0; j < length(spectrum); ++j)
    EXPECT_NEAR(outcome.report.eigenvalues[j], spectrum[j], 1e-9 * spectrum[j]);
}

TEST(QuadratureGroups, ServeBothFilteredMethods) {
  for (const std::string method : {"rf-ddes", "rf-krylov"}) {
    const Outcome outcome =
        Job(sheet, interval(0, 1.1, method).set("Quadrature Nodes", 4).set("Quadrature Groups", 2)).solve();
    EXPECT_EQ(faultOf(sheet, expected, outcome), "") << method;
    EXPECT_EQ(outcome.parameter("Quadrature Groups"), std::min(2, worldSize()));
    EXPECT_EQ(outcome.statistic("Pairs Left to Lanczos"), 0);
  }
}

}  // namespace
}  // namespace RFDDES::Test
