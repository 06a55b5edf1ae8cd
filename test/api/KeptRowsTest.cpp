#include <gtest/gtest.h>

#include <Tpetra_MultiVector.hpp>
#include <algorithm>
#include <cmath>

#include "common/Harness.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

TEST(KeptRows, AreThoseOfTheWholeVectorsOnEveryRank) {
  const Model model = membrane(17, 13, false);
  const std::vector<long long> rows{220, 0, 57, 57};
  Job job(model, interval(0, 2).set("Slices", 3));
  job.solver.setKeptRows(rows);
  std::vector<std::vector<double>> expected;
  job.solver.setSliceHandler([&](const std::vector<double>& /*values*/, const MultiVector& vectors) {
    const Dense all = gathered(vectors);
    for (int j = 0; j < all.columns; ++j)
      expected.push_back(mapped(rows, [&](long long i) { return all(static_cast<int>(i), j); }));
  });
  EXPECT_TRUE(job.solver.solve().converged);
  const auto kept = job.solver.eigenvectors();
  ASSERT_EQ(kept->getNumVectors(), within(membraneSpectrum(17, 13, false), 0, 2).size());
  for (std::size_t j = 0; j < expected.size(); ++j) {
    const auto column = kept->getData(j);
    EXPECT_EQ(std::vector<double>(column.begin(), column.end()), expected[j]);
  }

  job.solver.setKeptRows({{221}});
  EXPECT_THROW(job.solver.solve(), InputError);
  job.solver.setKeptRows(std::nullopt);
  job.solver.setSliceHandler({});
  EXPECT_EQ(job.solve().vectors.rows, model.size);
}

TEST(KeptRows, MayOverlapAsFarAsRoundingInAStiffPencilMakesThem) {
  const Model beam = pinnedBeam(3000);
  constexpr int modes = 30;
  constexpr int row = 700;
  Job job(beam, Parameters().set("Slices", 5).set("Convergence Tolerance", 1e-10));
  job.solver.setKeptRows({{row}});
  const Report& report = job.solver.solveSmallest(modes);
  ASSERT_TRUE(report.converged) << report.reason;
  ASSERT_EQ(report.notes.size(), 1);
  EXPECT_NE(report.notes[0].find("They overlap by up to"), std::string::npos);
  const double amplitude = std::sqrt(2.0 / (beam.size + 1));
  for (int j = 0; j < modes; ++j) {
    const double exact = std::sin(std::acos(-1.0) * (j + 1) * (row + 1) / (beam.size + 1));
    EXPECT_NEAR(std::abs(job.solver.eigenvectors()->getData(j)[0]) / amplitude, std::abs(exact), 1e-3);
  }

  // Whole vectors keep the whole promise.
  job.solver.setKeptRows(std::nullopt);
  job.solver.setSliceHandler([](const std::vector<double>& /*values*/, const MultiVector& /*vectors*/) {});
  EXPECT_NE(job.solver.solveSmallest(modes).reason.find("orthogonal only to"), std::string::npos);
}

TEST(ReleasedMatrices, EndBeforeTheOrdering) {
  const Model model = grid({12, 11});
  Teuchos::RCP<const Matrix> a = tpetraMatrix(model.stiffness, model.size);
  Solver solver(a, Teuchos::null, interval(0, 1));
  solver.releaseMatricesOnceRead();
  solver.setProgressHandler([&](const std::string& /*line*/) { EXPECT_EQ(a.strong_count(), 1); });
  EXPECT_TRUE(solver.solve().converged);
  solver.setProgressHandler({});
  EXPECT_THROW(solver.count(), InputError);
  solver.setMatrices(a, Teuchos::null);
  EXPECT_EQ(solver.count(), length(within(gridSpectrum({12, 11}), 0, 1)));
}

TEST(ShareDone, RisesTowardsOne) {
  Job job(grid({40, 41}), interval(0, 1));
  std::vector<double> shares;
  job.solver.setProgressHandler([&](const std::string& /*line*/) { shares.push_back(job.solver.shareDone()); });
  job.solver.solve();
  if (shares.empty()) return;  // Only rank 0 hears the progress.
  EXPECT_EQ(shares.front(), 0);
  EXPECT_GT(shares.back(), 0.5);
  EXPECT_LT(*std::max_element(shares.begin(), shares.end()), 1);
}

}  // namespace
}  // namespace RFDDES::Test
