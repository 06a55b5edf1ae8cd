// Each solver of the factory solves the problem as it was posed, or refuses it.
#include <gtest/gtest.h>

#include <set>

#include "RFDDES_Factory.hpp"
#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

using Problem = Teuchos::RCP<Anasazi::Eigenproblem<double, MultiVector, Operator>>;

Problem sheetProblem() {
  const Model sheet = membrane(6, 5, false);
  return makeEigenproblem(tpetraMatrix(sheet.stiffness, sheet.size), tpetraMatrix(sheet.mass, sheet.size));
}

Parameters ours() {
  return interval(0, 1).set("Solver", "RFDDES");
}

testing::AssertionResult refuses(const Problem& problem, const Parameters& parameters, const std::string& cause) {
  try {
    Factory::create(problem, parameters);
  } catch (const InputError& error) {
    const std::string message = error.what();
    return testing::AssertionResult(message.find(cause) != std::string::npos) << message;
  }
  return testing::AssertionFailure() << "Nothing was refused.";
}

TEST(Factory, NeedsAProblemAndTheNameOfASolver) {
  EXPECT_TRUE(refuses(Teuchos::null, ours(), "is null"));
  EXPECT_TRUE(refuses(sheetProblem(), interval(0, 1), R"("Solver" must be a string)"));
  EXPECT_TRUE(refuses(sheetProblem(), interval(0, 1).set("Solver", 1), R"("Solver" must be a string)"));
}

TEST(Factory, RefusesWhatAnasazisSolversWouldIgnore) {
  EXPECT_TRUE(refuses(sheetProblem(), Parameters().set("Solver", "LOBPCG").set("Target", 1.0), R"("Target")"));
  EXPECT_TRUE(refuses(sheetProblem(), Parameters().set("Solver", "LOBPCG").set("Problem Type", "buckling"),
                      R"("Problem Type")"));
  EXPECT_TRUE(refuses(sheetProblem(), Parameters().set("Solver", "LOBPCG").set("Sort Manager", 0), "Sort Manager"));
  EXPECT_TRUE(refuses(sheetProblem(), Parameters().set("Solver", "Generalized Davidson").set("Which", 1), "string"));
}

/// Hides the entries of a matrix.
class MatrixFree : public Operator {
 public:
  explicit MatrixFree(Teuchos::RCP<const Operator> matrix) : matrix_(std::move(matrix)) {}
  [[nodiscard]] Teuchos::RCP<const Tpetra::Map<>> getDomainMap() const override { return matrix_->getDomainMap(); }
  [[nodiscard]] Teuchos::RCP<const Tpetra::Map<>> getRangeMap() const override { return matrix_->getRangeMap(); }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, double alpha, double beta) const override {
    matrix_->apply(x, y, mode, alpha, beta);
  }

 private:
  Teuchos::RCP<const Operator> matrix_;
};

/// A chain on springs, with lumped masses that differ.
class SwitchOfSolver : public testing::Test {
 protected:
  using Names = std::set<std::string>;
  using Pointer = Teuchos::RCP<const Operator>;
  static constexpr int size = 40;
  static constexpr int nev = 2;

  SwitchOfSolver() {
    Model chain = grid({size});
    for (int i = 0; i < size; ++i) {
      chain.stiffness.push_back({i, i, 1.0 + i});
      chain.mass.push_back({i, i, 1.5 + std::sin(i) / 2});
    }
    const Dense stiffness = denseOf(chain.stiffness, size);
    ofPencil = denseEigenpairs(stiffness, denseOf(chain.mass, size)).values;
    ofA = denseEigenpairs(stiffness, identity(size)).values;
    a = tpetraMatrix(chain.stiffness, size);
    m = tpetraMatrix(chain.mass, size);
    for (Entry& entry : chain.stiffness) entry.value /= chain.mass[entry.row].value;
    aOverM = tpetraMatrix(chain.stiffness, size);
  }

  [[nodiscard]] Problem pose(const Pointer& matrix, const Pointer& op, const Pointer& mass) const {
    const auto start = Teuchos::rcp(new MultiVector(a->getDomainMap(), nev));
    start->randomize();
    auto problem = Teuchos::rcp(new Anasazi::BasicEigenproblem<double, MultiVector, Operator>(op, mass, start));
    problem->setA(matrix);
    problem->setHermitian(true);
    problem->setNEV(nev);
    problem->setProblem();
    return problem;
  }

  static Parameters tuned(const std::string& solver, const std::string& which) {
    Parameters parameters;
    parameters.set("Solver", solver).set("Convergence Tolerance", 1e-7).set("Block Size", nev).set("Num Blocks", 8);
    parameters.set("Maximum Restarts", 500).set("Maximum Iterations", 2000).set("Maximum Subspace Dimension", 16);
    return parameters.set("Which", which);
  }

  /// The solvers that refuse. The others must find the values of `spectrum` from number `first` on.
  static Names refusing(const Problem& problem, const std::string& which, const std::vector<double>& spectrum,
                        int first = 0) {
    Names names;
    for (const std::string& solver : solverNames()) {
      SCOPED_TRACE(solver);
      // These know the ends of the spectrum by their magnitude only.
      const bool byMagnitude = solver.rfind("Trace Min", 0) == 0;
      try {
        const auto manager = Factory::create(problem, tuned(solver, byMagnitude ? which.substr(0, 1) + "m" : which));
        EXPECT_EQ(manager->solve(), Anasazi::Converged);
      } catch (const InputError&) {
        names.insert(solver);
        continue;
      }
      std::vector<double> values = mapped(problem->getSolution().Evals, [](auto value) { return value.realpart; });
      std::sort(values.begin(), values.end());
      EXPECT_EQ(length(values), nev);
      for (int j = 0; j < std::min(nev, length(values)); ++j) EXPECT_NEAR(values[j] / spectrum[first + j], 1, 1e-8);
    }
    return names;
  }

  static Names allBut(const Names& others) {
    Names names;
    for (const std::string& solver : solverNames()) {
      if (others.count(solver) == 0) names.insert(solver);
    }
    return names;
  }

  Pointer a;
  Pointer m;
  Pointer aOverM;
  std::vector<double> ofPencil;
  std::vector<double> ofA;
  const Pointer none;
  const std::string krylovSchur = "Block Krylov Schur";
  const std::string davidson = "Generalized Davidson";
};

TEST_F(SwitchOfSolver, KeepsTheMass) {
  EXPECT_EQ(refusing(pose(a, none, m), "sr", ofPencil), Names{krylovSchur});
  EXPECT_EQ(refusing(pose(none, a, m), "SR", ofPencil), Names{krylovSchur});
  EXPECT_EQ(refusing(pose(none, Teuchos::rcp(new MatrixFree(a)), m), "SR", ofPencil), (Names{"RFDDES", krylovSchur}));
  EXPECT_EQ(refusing(pose(a, Teuchos::rcp(new MatrixFree(a)), m), "SR", ofPencil), Names{krylovSchur});
  EXPECT_TRUE(refuses(pose(none, a, m), tuned(krylovSchur, "SR"), "inner product only"));
}

TEST_F(SwitchOfSolver, KeepsAMassThatIsSetLater) {
  const Problem problem = pose(a, none, none);
  const auto manager = Factory::create(problem, tuned(krylovSchur, "SR"));
  problem->setM(m);
  problem->setProblem();
  EXPECT_THROW(manager->solve(), InputError);
}

TEST_F(SwitchOfSolver, KeepsTheOperator) {
  EXPECT_EQ(refusing(pose(m, a, none), "LR", ofA, size - nev), (Names{"RFDDES", davidson}));
  for (const Pointer& op : {aOverM, Pointer(new MatrixFree(aOverM))}) {
    EXPECT_EQ(refusing(pose(a, op, m), "SR", ofPencil), allBut({"RFDDES", krylovSchur, davidson}));
    EXPECT_EQ(refusing(pose(none, op, m), "SR", ofPencil), allBut({krylovSchur}));
  }
  EXPECT_NO_THROW(Factory::create(pose(a, aOverM, m), ours()));
}

TEST_F(SwitchOfSolver, KeepsTheEndOfTheSpectrum) {
  EXPECT_EQ(refusing(pose(a, none, none), "LR", ofA, size - nev), Names{});
  EXPECT_EQ(refusing(pose(a, none, m), "LR", ofPencil, size - nev), Names{krylovSchur});
}

TEST_F(SwitchOfSolver, KeepsTheAuxiliaryVectors) {
  const Problem problem = pose(a, none, none);
  ASSERT_EQ(Factory::create(problem, Parameters().set("Solver", "RFDDES"))->solve(), Anasazi::Converged);
  problem->setAuxVecs(problem->getSolution().Evecs);
  problem->setProblem();
  EXPECT_EQ(refusing(problem, "SR", ofA, nev), Names{davidson});
}

}  // namespace
}  // namespace RFDDES::Test
