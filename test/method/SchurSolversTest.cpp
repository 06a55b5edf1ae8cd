// Every library that can factor the complex Schur complements, in whole solves.
#include <TpetraCore_config.h>
#include <gtest/gtest.h>

#include "amesos2/SchurSolver.hpp"
#include "common/Harness.hpp"

namespace RFDDES::Test {
namespace {

TEST(SchurSolverNames, AnUnknownOneIsRefusedWithThoseThatAreBuiltIn) {
  const std::string refusal = refusalOf(diagonal({1}), interval(0, 1).set("Schur Solver", "Tacho"));
  const auto lists = [&](const char* name) { return refusal.find(name) != std::string::npos; };
  EXPECT_TRUE(lists("built in: MUMPS, ") && lists("Iterative")) << refusal;
#ifdef RFDDES_HAVE_SUPERLU_DIST
  EXPECT_TRUE(lists("SuperLU_DIST")) << refusal;
#endif
#ifdef HAVE_TPETRA_INST_COMPLEX_DOUBLE
  EXPECT_TRUE(lists("KLU2")) << refusal;
#else
  EXPECT_FALSE(lists("KLU2")) << refusal;
#endif
  EXPECT_EQ(refusalOf(diagonal({1}), interval(0, 1).set("Schur Solver", "mumps")), "no refusal");
}

class SchurSolvers : public testing::TestWithParam<std::string> {
 protected:
  /// Lanczos would mend the answer after any first pass, so it must not have been needed.
  static void expectSolved(const Model& model, const std::vector<double>& spectrum, Parameters parameters) {
    const Outcome outcome = Job(model, parameters.set("Schur Solver", GetParam()).set("Subdomains", 6)).solve();
    const Report& report = outcome.report;
    EXPECT_EQ(faultOf(model, within(spectrum, report.lower, report.upper), outcome), "");
    EXPECT_EQ(outcome.statistic("Pairs Left to Lanczos"), 0);
    EXPECT_GT(outcome.statistic("Complex Factorisations"), 0);
    EXPECT_GT(outcome.statistic("Schur Solver Size"), 0);
  }
};

TEST_P(SchurSolvers, ServeBothFilteringMethods) {
  for (const std::string method : {"rf-ddes", "rf-krylov"}) {
    expectSolved(membrane(46, 41, false), membraneSpectrum(46, 41, false), interval(0.1, 0.3, method));
  }
}

TEST_P(SchurSolvers, ServeGroupsOfRanks) {
  expectSolved(grid({40, 37}), gridSpectrum({40, 37}), interval(0, 0.3).set("Quadrature Groups", 2));
}

TEST_P(SchurSolvers, CopeWithTheZeroDiagonalOfConstraints) {
  Model model = grid({38, 40}).withMass();
  for (int i = 40 * 37; i < 40 * 38; ++i) addSymmetric(model.stiffness, i, model.size++, 1);
  expectSolved(model, gridSpectrum({37, 40}), interval(0, 0.3, "rf-ddes"));
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, SchurSolvers, testing::ValuesIn(schurSolverNames()),
                         [](const auto& solver) { return solver.param; });

}  // namespace
}  // namespace RFDDES::Test
