#include <gtest/gtest.h>

#include <cmath>

#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "common/Stage.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

const Model sheet = membrane(46, 41, false);
const std::vector<double> sheetSpectrum = membraneSpectrum(46, 41, false);

TEST(Methods, EachIsCertifiedAtTheBottomAndInside) {
  for (const std::string method : {"rf-ddes", "rf-krylov", "amls", "shift-invert"}) {
    for (const auto& [lower, upper] : {std::pair{0.0, 0.3}, {1.0, 1.2}}) {
      const Outcome outcome = Job(sheet, interval(lower, upper, method).set("Subdomains", 5)).solve();
      EXPECT_EQ(faultOf(sheet, within(sheetSpectrum, lower, upper), outcome), "") << method << " from " << lower;
      EXPECT_EQ(outcome.report.method, method);
    }
  }
}

TEST(RfDdes, NeedsNoHelpFromLanczosOnTheWholePencil) {
  for (const std::string rule : {"midpoint", "gauss-legendre"}) {
    const Outcome outcome =
        Job(sheet, interval(0, 0.3, "rf-ddes").set("Subdomains", 6).set("Quadrature Rule", rule)).solve();
    EXPECT_EQ(faultOf(sheet, within(sheetSpectrum, 0, 0.3), outcome), "");
    EXPECT_EQ(outcome.statistic("Pairs Left to Lanczos"), 0);
    EXPECT_LT(outcome.statistic("Projected Size"), 2 * sheet.size / 3);
  }
}

TEST(RfDdes, ATighterToleranceIsMet) {
  EXPECT_EQ(faultOfSolving(sheet, sheetSpectrum, interval(0, 0.2, "rf-ddes").set("Convergence Tolerance", 1e-13)), "");
}

TEST(RfDdes, TheIterativeInterfaceSolverAgreesWithTheDirectOne) {
  const Model box = grid({11, 12, 13});
  const Outcome direct = Job(box, interval(0, 1, "rf-ddes")).solve();
  const Outcome iterative = Job(box, interval(0, 1, "rf-ddes").set("Schur Solver", "Iterative")).solve();
  EXPECT_EQ(faultOf(box, within(gridSpectrum({11, 12, 13}), 0, 1), direct), "");
  EXPECT_EQ(faultOf(box, direct.report.eigenvalues, iterative), "");
  EXPECT_GT(iterative.statistic("GMRES Iterations"), 0);
  EXPECT_EQ(iterative.statistic("Complex Factorisations"), 0);
  EXPECT_EQ(iterative.statistic("Pairs Left to Lanczos"), 0);
}

Parameters asPrinted(double upper) {
  Parameters parameters = interval(0, upper, "rf-ddes");
  parameters.set("Refine", false).set("Subdomains", 2).set("Quadrature Nodes", 2).set("Shift", 0.0);
  return parameters.set("Interface Tolerance", 1e-10).set("Interface Block Size", 1);
}

double largestError(const std::vector<double>& values, const std::vector<double>& exact) {
  double largest = 0;
  for (int j = 0; j < length(values); ++j) largest = std::max(largest, std::abs(values[j] / exact[j] - 1));
  return largest;
}

TEST(RfDdes, ReproducesThePapersErrorsOnFdMesh1) {
  const std::vector<double> exact = gridSpectrum({160, 150});
  Job run(grid({160, 150}), asPrinted((exact[99] + exact[100]) / 2));
  struct Row {
    int localEigenvectors;
    int order;
    double paper;
  };
  for (const Row& row : {Row{100, 1, 6.8e-3},
                         {100, 2, 2.2e-4},
                         {100, 3, 5.5e-6},
                         {200, 1, 2.3e-3},
                         {200, 2, 1.3e-5},
                         {200, 3, 6.6e-8}}) {
    run.solver.setParameters(
        Parameters().set("Local Eigenvectors", row.localEigenvectors).set("Expansion Order", row.order));
    const Report& report = run.solver.solve();
    ASSERT_EQ(report.eigenvalues.size(), 100U);
    EXPECT_FALSE(report.converged);
    const double error = largestError(report.eigenvalues, exact);
    EXPECT_LT(error, 3 * row.paper) << row.localEigenvectors << ", " << row.order;
    EXPECT_GT(error, row.paper / 3) << "more accurate than the printed method can be";
  }
}

TEST(RfDdes, ASecondSolveReusesTheFactorisationsAndTheInterfaceBasis) {
  Job run(sheet, interval(0, 0.3, "rf-ddes").set("Convergence Tolerance", 1e-4).set("Subdomains", 4));
  const std::vector<double> expected = within(sheetSpectrum, 0, 0.3);
  const Outcome loose = run.solve();
  EXPECT_EQ(faultOf(sheet, expected, loose, 1e-4), "");
  EXPECT_GT(loose.statistic("Complex Factorisations"), 0);
  for (const Parameters& change : {Parameters(Parameters().set("Convergence Tolerance", 1e-10)),
                                   Parameters(Parameters().set("Expansion Order", 4).set("Local Eigenvectors", 30))}) {
    run.solver.setParameters(change);
    const Outcome tight = run.solve();
    EXPECT_EQ(faultOf(sheet, expected, tight, 1e-10), "");
    EXPECT_EQ(tight.statistic("Complex Factorisations") + tight.statistic("Shift Factorisations"), 0);
    EXPECT_LE(tight.statistic("New Interface Vectors"),
              tight.statistic("Interface Vectors") - loose.statistic("Interface Vectors"));
  }
}

TEST(RfDdes, NewValuesOnTheSamePatternReuseTheAnalysis) {
  Job run(sheet, interval(0, 0.3, "rf-ddes"));
  EXPECT_FALSE(run.solve().flag("Reused Analysis"));
  Model stiffer = sheet;
  for (Entry& entry : stiffer.stiffness) entry.value *= 1.5;
  std::vector<double> spectrum = sheetSpectrum;
  for (double& value : spectrum) value *= 1.5;
  run.solver.setMatrices(tpetraMatrix(stiffer.stiffness, sheet.size), tpetraMatrix(sheet.mass, sheet.size));
  const Outcome second = run.solve();
  EXPECT_TRUE(second.flag("Reused Analysis"));
  EXPECT_EQ(faultOf(stiffer, within(spectrum, 0, 0.3), second), "");

  const Model other = grid({20, 21});
  run.solver.setMatrices(tpetraMatrix(other.stiffness, other.size), Teuchos::null);
  const Outcome third = run.solve();
  EXPECT_FALSE(third.flag("Reused Analysis"));
  EXPECT_EQ(faultOf(other, within(gridSpectrum({20, 21}), 0, 0.3), third), "");
}

TEST(Amls, MatchesADenseComputationOfTheSameProjection) {
  constexpr int parts = 3;
  constexpr int localCount = 7;
  constexpr int interfaceCount = 9;
  Model model = membrane(19, 16, false);
  for (int i = 0; i < model.size; ++i) model.stiffness.push_back({i, i, 0.02 * square(std::sin(i))});  // No ties.
  const Stage stage(model, parts);
  const Dense a = denseOf(model.stiffness, model.size);
  const Dense m = denseOf(model.mass, model.size);
  const auto part = [](const View& matrix, const std::vector<int>& rows, const std::vector<int>& columns) {
    return selectRows(selectColumns(matrix, columns), rows);
  };

  // Each rank fills in the local eigenvectors and the static extension of its subdomains.
  const std::vector<int> interface = stage.wholeInterface();
  const Dense z = zeros(model.size, parts * localCount + interfaceCount);
  const Dense phi = zeros(model.size, length(interface));
  for (const Subdomain& subdomain : stage.pencil.decomposition.subdomains) {
    const std::vector<int> rows = stage.interiorOf(subdomain);
    const Reference local = denseEigenpairs(part(a, rows, rows), part(m, rows, rows));
    addToRows(local.vectors.columnRange(0, localCount), rows, z.columnRange(subdomain.number * localCount, localCount));
    addToRows(denseSolve(part(a, rows, rows), part(a, rows, interface)), rows, phi);
  }
  for (const Dense* block : {&z, &phi})
    stage.pencil.comm.sum(block->data, static_cast<std::size_t>(block->rows) * block->columns);
  scale(phi, -1);
  addToRows(identity(phi.columns), interface, phi);
  const auto ritz = [&](const View& basis) {
    return denseEigenpairs(innerProducts(basis, product(a, basis)), innerProducts(basis, product(m, basis)));
  };
  copy(product(phi, ritz(phi).vectors.columnRange(0, interfaceCount)),
       z.columnRange(parts * localCount, interfaceCount));

  const std::vector<double> exact = finiteEigenpairs(model).values;
  Parameters parameters = interval(0, (exact[9] + exact[10]) / 2, "amls");
  parameters.set("Refine", false).set("Subdomains", parts).set("Shift", 0.0);
  parameters.set("Local Eigenvectors", localCount).set("Interface Eigenvectors", interfaceCount);
  const std::vector<double> values = Job(model, parameters).solve().report.eigenvalues;
  ASSERT_EQ(values.size(), 10U);
  EXPECT_LT(largestError(values, ritz(z).values), 1e-8);
  EXPECT_GT(largestError(values, exact), 1e-3);
}

}  // namespace
}  // namespace RFDDES::Test
