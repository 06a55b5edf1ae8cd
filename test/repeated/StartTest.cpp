// Vectors that the caller gives to start from.
#include <gtest/gtest.h>

#include <limits>

#include "RFDDES_SolverManager.hpp"
#include "common/Kinds.hpp"
#include "common/Reference.hpp"
#include "kernels/Random.hpp"

namespace RFDDES::Test {
namespace {

class Starts : public testing::Test {
 protected:
  Outcome solvedFrom(const View& start) {
    PosedJob job(sheet, {});
    job.solver.setStart(job.spread(start));
    Outcome outcome = job.solveSmallest(10);
    EXPECT_EQ(faultOf(sheet, {exact.values.begin(), exact.values.begin() + 10}, outcome), "");
    return outcome;
  }

  Posed sheet{membrane(21, 17, false)};
  Reference exact = finiteEigenpairs(sheet.model);
  Outcome cold = PosedJob(sheet, {}).solveSmallest(10);
};

TEST_F(Starts, AGoodOneSparesFactorisationsAndSteps) {
  const Outcome outcome = solvedFrom(exact.vectors.columnRange(0, 10));
  EXPECT_EQ(outcome.statistic("Start Vectors"), 10);
  EXPECT_EQ(outcome.statistic("Counting Factorisations"), 1);
  EXPECT_LT(outcome.statistic("Lanczos Vectors"), cold.statistic("Lanczos Vectors"));
}

TEST_F(Starts, AUselessOneAddsNoWork) {
  const Dense noise = Random(1, 0).block(sheet.model.size, 40);
  const Dense nothing = zeros(sheet.model.size, 10);
  const Dense copies = selectColumns(exact.vectors, std::vector(3, 3));
  for (const View& start : std::vector<View>{noise, nothing, copies, exact.vectors.columnRange(300, 10)}) {
    const Outcome outcome = solvedFrom(start);
    EXPECT_EQ(outcome.statistic("Factorisations"), cold.statistic("Factorisations"));
    EXPECT_EQ(outcome.statistic("Lanczos Vectors"), cold.statistic("Lanczos Vectors"));
  }
}

TEST_F(Starts, AMisleadingOneChangesNoAnswer) {
  solvedFrom(exact.vectors.columnRange(1, 10));
  solvedFrom(exact.vectors.columnRange(0, 200));
  solvedFrom(selectColumns(exact.vectors, {0, 1, 2, 3, 5, 6, 7, 8, 9, 10}));
  solvedFrom(selectColumns(exact.vectors, {0, 10, 20, 30, 40, 50, 60, 70, 80, 90}));
}

TEST_F(Starts, OneThatDoesNotFitIsRefusedOnceOnEveryRank) {
  const Dense spoilt = clone(exact.vectors.columnRange(0, 3));
  spoilt(200, 1) = std::numeric_limits<double>::quiet_NaN();
  PosedJob job(sheet, {});
  for (const auto& [start, words] :
       {std::pair<View, std::string>{spoilt, "start vector 2 has an entry that is not finite"},
        {spoilt.rowRange(0, 100), "start vectors have 100 rows"}}) {
    job.solver.setStart(job.spread(start));
    try {
      job.solveSmallest(10);
      ADD_FAILURE() << words;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
    EXPECT_TRUE(job.solveSmallest(10).report.converged);
  }
}

TEST_F(Starts, TheManagerTakesTheInitialVectorsIfTheyFit) {
  const int size = sheet.model.size;
  const auto problem =
      makeEigenproblem(tpetraMatrix(sheet.model.stiffness, size), tpetraMatrix(sheet.model.mass, size));
  problem->setNEV(10);
  const Dense start = clone(exact.vectors.columnRange(0, 10));
  for (const bool fits : {true, false}) {
    start(0, 0) += fits ? 0 : infinity;
    problem->setInitVec(PosedJob(sheet, {}).spread(start));
    SolverManager<double, MultiVector, Operator> manager(problem, {});
    EXPECT_EQ(manager.solve(), Anasazi::Converged);
    const Outcome outcome{manager.getReport(), {}};
    EXPECT_EQ(outcome.statistic("Start Vectors"), fits ? 10 : 0);
    EXPECT_EQ(outcome.hasNote("initial vectors"), !fits);
  }
}

}  // namespace
}  // namespace RFDDES::Test
