#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

const Model sheet = membrane(30, 26, false);
const std::vector<double> spectrum = membraneSpectrum(30, 26, false);

testing::AssertionResult mentions(const std::string& message, const std::string& words) {
  if (message.find(words) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << message << "\" lacks \"" << words << '"';
}

TEST(Parameters, MistakesAreNamed) {
  const auto refusal = [](const Parameters& parameters) { return refusalOf(diagonal({1}), parameters); };
  EXPECT_TRUE(
      mentions(refusal(interval(0, 1).set("Subdomain", 2)), "\"Subdomain\". The valid ones are \"Interval Lower\""));
  EXPECT_TRUE(mentions(refusal(interval(0, 1).set("Subdomains", 2.5)), "must have the type int"));
  EXPECT_TRUE(mentions(refusal(interval(0, 1).set("Convergence Tolerance", -1.0)), "must be from"));
  EXPECT_TRUE(mentions(refusal(interval(0, 1, "feast")), "auto, rf-ddes, rf-krylov, amls"));
  EXPECT_TRUE(mentions(refusal(interval(2, 1)), "interval"));
  EXPECT_TRUE(mentions(refusal(interval(std::numeric_limits<double>::quiet_NaN(), 1)), "Interval Lower"));
  EXPECT_TRUE(mentions(refusal({}), "No interval"));
}

TEST(Parameters, TheDefaultsAreValid) {
  EXPECT_EQ(faultOfSolving(diagonal({2, 1}), {1, 2}, *validParameters()), "");
}

TEST(Refusals, NameTheCauseOnEveryRank) {
  const auto with = [](const Entries& stiffness, const Entries& mass) {
    Model model = sheet;
    model.stiffness.insert(model.stiffness.end(), stiffness.begin(), stiffness.end());
    model.mass.insert(model.mass.end(), mass.begin(), mass.end());
    return refusalOf(model, interval(0, 0.1));
  };
  EXPECT_TRUE(mentions(with({{3, 4, 1e-6}, {700, 9, 0.5}}, {}), "A is not symmetric: entry (10, 701) is 0"));
  EXPECT_TRUE(mentions(with({}, {{5, 6, 1e-3}}), "M is not symmetric"));
  EXPECT_EQ(with({{3, 4, 1e-14}, {700, 9, 1e-15}}, {}), "no refusal");
  EXPECT_TRUE(mentions(with({{770, 770, infinity}}, {}), "not finite (inf) in row 771"));
  EXPECT_TRUE(mentions(with({}, {{2, 2, -1}}), "M is not positive semidefinite: its diagonal entry in row 3"));
  EXPECT_TRUE(mentions(with({}, {{400, 401, 1}, {401, 400, 1}}), "M is not positive semidefinite: it has 1 negative"));
}

TEST(Refusals, OneTriangleIsNamedWithItsRemedy) {
  Model lower = sheet;
  const auto above = [](const Entry& entry) { return entry.column > entry.row; };
  lower.mass.erase(std::remove_if(lower.mass.begin(), lower.mass.end(), above), lower.mass.end());
  const std::string message = refusalOf(lower, interval(0, 0.1));
  EXPECT_TRUE(mentions(message, "M is not symmetric: only one triangle"));
  EXPECT_TRUE(mentions(message, "change 'general' to 'symmetric'"));
}

TEST(Refusals, AnIndefiniteMassWithAZeroDiagonalHasItsNegativeEigenvaluesCounted) {
  // The spectrum of a grid's adjacency matrix is symmetric about 0, and misses it here.
  Model model = grid({18, 17});
  for (const Entry& entry : model.stiffness) {
    if (entry.row != entry.column) model.mass.push_back(entry);
  }
  EXPECT_TRUE(mentions(refusalOf(model, interval(0, 1)), "it has 153 negative eigenvalues"));
}

TEST(Solver, AveragesTheAsymmetryOfSinglePrecisionWithANote) {
  Model skewed = sheet;
  for (Entry& e : skewed.stiffness) e.value *= 1 + (e.row < e.column ? 2e-7 : e.row > e.column ? -2e-7 : 0);
  const Outcome outcome = Job(skewed, interval(0, 0.3)).solve();
  EXPECT_EQ(faultOf(sheet, within(spectrum, 0, 0.3), outcome), "");
  EXPECT_TRUE(outcome.hasNote("A is symmetric only to"));
  EXPECT_FALSE(Job(sheet, interval(0, 0.3)).solve().hasNote("symmetric"));
}

TEST(Refusals, MoreEigenvaluesThanThereAre) {
  Job run({3, diagonal({1, 2, 3}).stiffness, diagonal({1, 0, 1}).stiffness}, {});
  EXPECT_THROW(run.solveSmallest(3), InputError);
  EXPECT_THROW(run.solveSmallest(0), InputError);
  EXPECT_EQ(run.solveSmallest(2).report.eigenvalues.size(), 2U);
}

TEST(Solver, AnUnreachableToleranceIsUnconvergedWithWhatWasFound) {
  const Outcome outcome = Job(sheet, interval(0, 1).set("Convergence Tolerance", 1e-16)).solve();
  EXPECT_FALSE(outcome.report.converged);
  EXPECT_TRUE(mentions(outcome.report.reason, "tolerance"));
  EXPECT_TRUE(mentions(outcome.report.reason, "gave up"));
  EXPECT_EQ(faultOf(sheet, within(spectrum, 0, 1), outcome.report.eigenvalues, outcome.vectors), "");
}

TEST(Solver, RepeatsItselfExactly) {
  const Parameters parameters = interval(0, 0.5, "rf-ddes").set("Subdomains", 7);
  Job run(sheet, parameters);
  const Outcome first = run.solve();
  for (const Outcome& again : {run.solve(), Job(sheet, parameters).solve()}) {
    EXPECT_EQ(again.report.eigenvalues, first.report.eigenvalues);
    EXPECT_EQ(difference(again.vectors, first.vectors), 0);
  }
}

TEST(Solver, RunsOnSubCommunicatorsAtOnce) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
  const double upper = rank % 2 == 0 ? 0.3 : 0.6;
  EXPECT_EQ(faultOf(sheet, within(spectrum, 0, upper), Job(sheet, interval(0, upper, "rf-ddes"), half).solve()), "");
  MPI_Comm_free(&half);
}

TEST(Solver, PrintsOnlyWhenAsked) {
  const auto printed = [](int verbosity) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    Job(sheet, interval(0, 0.3, "rf-ddes").set("Verbosity", verbosity)).solve();
    const std::string errors = testing::internal::GetCapturedStderr();
    return errors + testing::internal::GetCapturedStdout();
  };
  EXPECT_EQ(printed(0), "");
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  constexpr int finalSummary = 8;
  EXPECT_EQ(printed(finalSummary).find("Converged") != std::string::npos, rank == 0);
}

}  // namespace
}  // namespace RFDDES::Test
