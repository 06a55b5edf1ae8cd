#include <gtest/gtest.h>

#include "RFDDES_SolverManager.hpp"
#include "common/Harness.hpp"
#include "support/Compatibility.hpp"

namespace RFDDES::Test {
namespace {

using Manager = SolverManager<double, MultiVector, Operator>;

const Model sheet = membrane(16, 13, false);
const std::vector<double> spectrum = membraneSpectrum(16, 13, false);

class NoMatrix : public Operator {
 public:
  explicit NoMatrix(const Teuchos::RCP<const Map>& map) : map_(map) {}
  [[nodiscard]] Teuchos::RCP<const Map> getDomainMap() const override { return map_; }
  [[nodiscard]] Teuchos::RCP<const Map> getRangeMap() const override { return map_; }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp /*mode*/, double alpha,
             double beta) const override {
    y.update(alpha, x, beta);
  }

 private:
  Teuchos::RCP<const Map> map_;
};

std::string faultOfSolution(const Manager& manager, const std::vector<double>& expected) {
  const auto& solution = manager.getProblem().getSolution();
  std::vector<double> values;
  values.reserve(solution.Evals.size());
  for (const auto& value : solution.Evals) values.push_back(value.realpart);
  return faultOf(sheet, expected, values, gathered(*solution.Evecs));
}

TEST(SolverManager, WithoutAnIntervalFindsTheNevSmallestOfTheOperator) {
  const auto a = tpetraMatrix(sheet.stiffness, sheet.size);
  const auto problem = Teuchos::rcp(new Anasazi::BasicEigenproblem<double, MultiVector, Operator>(
      a, tpetraMatrix(sheet.mass, sheet.size), Teuchos::rcp(new MultiVector(a->getRowMap(), 1))));
  problem->setNEV(9);
  Manager manager(problem, {});
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  EXPECT_EQ(faultOfSolution(manager, {spectrum.begin(), spectrum.begin() + 9}), "");
  EXPECT_EQ(manager.getCertifiedCount(), 9);
  EXPECT_EQ(manager.getResiduals().size(), 9U);
  EXPECT_GE(manager.getNumIters(), 1);
  EXPECT_GT(manager.getTimers().size(), 3);

  manager.setParameters(
      interval(0, 1, "rf-ddes").set("Refine", false).set("Expansion Order", 1).set("Local Eigenvectors", 20));
  EXPECT_EQ(manager.solve(), Anasazi::Unconverged);
  EXPECT_EQ(problem->getSolution().numVecs, manager.getCertifiedCount());
}

TEST(SolverManager, TakesAMassWhoseRowsAreSharedByAllRanks) {
  const auto a = tpetraMatrix(sheet.stiffness, sheet.size);
  const auto everywhere = Teuchos::rcp(new Map(sheet.size, 0, a->getComm(), Tpetra::LocallyReplicated));
  const auto mass = Teuchos::rcp(new Tpetra::CrsMatrix<double>(everywhere, 9));
  for (const Entry& entry : sheet.mass) {
    mass->insertGlobalValues(entry.row, Teuchos::tuple<GlobalOrdinal>(entry.column),
                             Teuchos::tuple(entry.value / worldSize()));
  }
  mass->fillComplete(a->getRowMap(), a->getRowMap());
  Manager manager(makeEigenproblem(a, mass), interval(0, 1));
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  EXPECT_EQ(faultOfSolution(manager, within(spectrum, 0, 1)), "");
}

TEST(SolverManager, WhichSelectsAmongThePencilsEigenvaluesAndNotThoseOfAnotherOperator) {
  const auto a = tpetraMatrix(sheet.stiffness, sheet.size);
  const auto problem = makeEigenproblem(a, tpetraMatrix(sheet.mass, sheet.size));
  problem->setNEV(4);
  Manager manager(problem, Parameters().set("Which", "LM"));
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  EXPECT_EQ(faultOfSolution(manager, {spectrum.end() - 4, spectrum.end()}), "");
  problem->setOperator(Teuchos::rcp(new NoMatrix(a->getRowMap())));
  EXPECT_THROW(manager.solve(), InputError);
}

TEST(SolverManager, LeavesOutAuxiliaryVectorsWheneverTheyAreSet) {
  const auto problem =
      makeEigenproblem(tpetraMatrix(sheet.stiffness, sheet.size), tpetraMatrix(sheet.mass, sheet.size));
  problem->setNEV(5);
  Manager manager(problem, {});
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  problem->setAuxVecs(problem->getSolution().Evecs);
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  EXPECT_EQ(faultOfSolution(manager, {spectrum.begin() + 5, spectrum.begin() + 10}), "");
  problem->setAuxVecs(Teuchos::null);
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  EXPECT_EQ(faultOfSolution(manager, {spectrum.begin(), spectrum.begin() + 5}), "");
}

TEST(SolverManager, ATargetNeedsTheSmallestMagnitudes) {
  const auto problem =
      makeEigenproblem(tpetraMatrix(sheet.stiffness, sheet.size), tpetraMatrix(sheet.mass, sheet.size));
  Manager manager(problem, Parameters().set("Target", spectrum[40]));
  EXPECT_THROW(manager.solve(), InputError);
  manager.setParameters(Parameters().set("Which", "SM"));
  ASSERT_EQ(manager.solve(), Anasazi::Converged);
  EXPECT_EQ(faultOfSolution(manager, {spectrum[40]}), "");
}

TEST(SolverManager, RefusesWhatItCannotFactor) {
  const auto a = tpetraMatrix(sheet.stiffness, sheet.size);
  EXPECT_THROW(Manager(makeEigenproblem(Teuchos::rcp(new NoMatrix(a->getRowMap()))), interval(0, 1)), InputError);
  const auto unfinished = Teuchos::rcp(new Tpetra::CrsMatrix<double>(a->getRowMap(), 1));
  EXPECT_THROW(Manager(makeEigenproblem(a, unfinished), interval(0, 1)).solve(), InputError);
  EXPECT_THROW(Manager(makeEigenproblem(a, tpetraMatrix({{0, 0, 1}}, 5)), interval(0, 1)).solve(), InputError);
}

}  // namespace
}  // namespace RFDDES::Test
