// RFDDES as an Anasazi solver manager.
#pragma once

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziSolverManager.hpp>
#include <AnasaziTpetraAdapter.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>
#include <complex>
#include <functional>
#include <memory>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "RFDDES_ComplexParts.hpp"
#include "RFDDES_Solver.hpp"

namespace RFDDES {

using Operator = Tpetra::Operator<double>;

/// The library is compiled for the ordinal and node types that the host Trilinos has as Tpetra's defaults.
template <class Scalar, class MV>
constexpr bool worksOn =
    (std::is_same_v<Scalar, double> ||
     std::is_same_v<Scalar, std::complex<double>>)&&std::is_same_v<MV, Tpetra::MultiVector<Scalar>>;

/// An eigenproblem that is ready for SolverManager: an interval needs neither NEV nor an initial vector. Collective.
template <class Scalar>
Teuchos::RCP<Anasazi::Eigenproblem<Scalar, Tpetra::MultiVector<Scalar>, Tpetra::Operator<Scalar>>> makeEigenproblem(
    const Teuchos::RCP<const Tpetra::Operator<Scalar>>& a,
    const Teuchos::RCP<const Tpetra::Operator<Scalar>>& m = Teuchos::null) {
  using Vectors = Tpetra::MultiVector<Scalar>;
  if (a.is_null()) throw InputError("The matrix A is null.");
  auto problem = Teuchos::rcp(new Anasazi::BasicEigenproblem<Scalar, Vectors, Tpetra::Operator<Scalar>>());
  problem->setA(a);
  problem->setM(m);
  problem->setHermitian(true);
  problem->setNEV(1);
  problem->setInitVec(Teuchos::rcp(new Vectors(a->getDomainMap(), 1)));
  problem->setProblem();
  return problem;
}

/// The same for real matrices, without naming the scalar.
inline Teuchos::RCP<Anasazi::Eigenproblem<double, MultiVector, Operator>> makeEigenproblem(
    const Teuchos::RCP<const Operator>& a, const Teuchos::RCP<const Operator>& m = Teuchos::null) {
  return makeEigenproblem<double>(a, m);
}

/// Computes every eigenpair of a Hermitian pencil in an interval or, without one, the NEV that "Which" selects: by
/// default the smallest. The solution is always ascending.
///
///     auto problem = RFDDES::makeEigenproblem(stiffness, mass);
///     Teuchos::ParameterList parameters;
///     parameters.set("Interval Lower", 0.0).set("Interval Upper", 1e6);
///     RFDDES::SolverManager<double, RFDDES::MultiVector, RFDDES::Operator> manager(problem, parameters);
///     if (manager.solve() == Anasazi::Converged) use(problem->getSolution());
///
/// A is the problem's getA(), or else its operator. A and M must be Tpetra row matrices. The vectors of the
/// solution are on the domain map of A. They are M-orthogonal to the problem's auxiliary vectors. A solve starts from
/// its initial vectors, or from the last answer if that is better. The scalar is double or, if the host's Tpetra has
/// it, std::complex<double>. Exceptions and destruction are as for Solver.
template <class Scalar, class MV, class OP>
class SolverManager : public Anasazi::SolverManager<Scalar, MV, OP> {
  static_assert(worksOn<Scalar, MV>,
                "RFDDES works on Tpetra::MultiVector of double or std::complex<double>, with Tpetra's default ordinal "
                "and node types");

 public:
  using Problem = Anasazi::Eigenproblem<Scalar, MV, OP>;
  using SliceHandler = std::function<void(const std::vector<double>& values, const MV& vectors)>;

  /// Throws InputError if the parameters are not valid, or an operator is no matrix.
  SolverManager(const Teuchos::RCP<Problem>& problem, const Teuchos::ParameterList& parameters)
      : problem_(checked(problem)), solver_(firstMatrix(), Teuchos::null, parameters) {
    std::ignore = matrixM();
    solver_.serveAnasazi(std::make_shared<Teuchos::RCP<Problem>>(problem_));
  }

  /// Collective. Stores what was found in the problem. Converged means certified, complete and accurate; otherwise
  /// getReport().reason says what is lacking.
  Anasazi::ReturnType solve() override {
    problem_->setSolution({});
    passProblem();
    const Report& report = solver_.hasInterval() ? solver_.solve() : solveWhich();
    Anasazi::Eigensolution<Scalar, MV> solution;
    solution.numVecs = static_cast<int>(report.eigenvalues.size());
    for (const double value : report.eigenvalues) solution.Evals.push_back({value, 0.0});
    solution.index.assign(report.eigenvalues.size(), 0);
    if constexpr (isReal) {
      solution.Evecs = solver_.eigenvectors();
    } else if (!solver_.eigenvectors().is_null()) {
      solution.Evecs = ComplexParts::join<Scalar>(*solver_.eigenvectors());
    }
    solution.Espace = solution.Evecs;
    problem_->setSolution(solution);
    return report.converged ? Anasazi::Converged : Anasazi::Unconverged;
  }

  [[nodiscard]] const Problem& getProblem() const override { return *problem_; }
  [[nodiscard]] int getNumIters() const override { return getReport().iterations; }
  [[nodiscard]] Teuchos::Array<Teuchos::RCP<Teuchos::Time>> getTimers() const override { return solver_.timers(); }

  /// The outcome of the last solve.
  [[nodiscard]] const Report& getReport() const { return solver_.report(); }
  /// The backward error of each eigenpair.
  [[nodiscard]] const std::vector<double>& getResiduals() const { return getReport().residuals; }
  /// How many eigenvalues the answer must have, by inertia; -1 if they could not be counted.
  [[nodiscard]] long long getCertifiedCount() const { return getReport().certifiedCount; }

  [[nodiscard]] static Teuchos::RCP<const Teuchos::ParameterList> getValidParameters() { return validParameters(); }
  /// Sets the given parameters for later solves, and keeps the others.
  void setParameters(const Teuchos::ParameterList& parameters) { solver_.setParameters(parameters); }
  void setProgressHandler(Solver::ProgressHandler handler) { solver_.setProgressHandler(std::move(handler)); }
  /// With a handler, the vectors are handed over slice by slice, and the solution holds values only. They are on
  /// the map of Solver::eigenvectors(), which is the row map of A and need not be its domain map.
  void setSliceHandler(SliceHandler handler) {
    if constexpr (isReal) {
      solver_.setSliceHandler(std::move(handler));
    } else {
      const auto joining = [handler](const std::vector<double>& values, const MultiVector& parts) {
        handler(values, *ComplexParts::join<Scalar>(parts));
      };
      solver_.setSliceHandler(handler ? Solver::SliceHandler(joining) : nullptr);
    }
  }
  /// Adds a line to the notes of every later report.
  void addNote(std::string note) { solver_.addNote(std::move(note)); }

 private:
  using Entries = Tpetra::RowMatrix<Scalar>;
  static constexpr bool isReal = std::is_same_v<Scalar, double>;

  /// Splitting a complex matrix is collective, so until the solve an empty one stands for it.
  [[nodiscard]] Teuchos::RCP<const Matrix> firstMatrix() const {
    if constexpr (isReal) {
      return matrixA();
    } else {
      return Teuchos::rcp(new Tpetra::CrsMatrix<double>(matrixA()->getRowMap(), 0));
    }
  }

  void passProblem() {
    const Teuchos::RCP<const MV> auxiliary = problem_->getAuxVecs();
    const Teuchos::RCP<const MV> start = problem_->getInitVec();
    if constexpr (isReal) {
      solver_.setMatrices(matrixA(), matrixM());
      solver_.setAuxiliaryVectors(auxiliary);
      solver_.setStart(start);
    } else {
      const auto a = ComplexParts::split(matrixA(), "A");
      const auto m = ComplexParts::split(matrixM(), "M");
      solver_.setMatrices(a[0], m[0]);
      solver_.setImaginaryParts(a[1], m[1]);
      solver_.setAuxiliaryVectors(auxiliary.is_null() ? Teuchos::null : ComplexParts::split(*auxiliary));
      solver_.setStart(start.is_null() ? Teuchos::null : ComplexParts::split(*start));
    }
  }

  const Report& solveWhich() {
    const auto op = problem_->getOperator();
    if (solver_.which() != "SR" && !op.is_null() && !problem_->getA().is_null() && op.get() != problem_->getA().get()) {
      throw InputError(R"("Which" is )" + solver_.which() +
                       ", and the problem has an operator other than A. Anasazi's solvers would select among the "
                       "eigenvalues of that operator, but RFDDES solves A x = lambda M x. Give an interval, or make A "
                       "the operator and let \"Which\" refer to lambda.");
    }
    return solver_.solveWhich(problem_->getNEV());
  }

  static Teuchos::RCP<Problem> checked(const Teuchos::RCP<Problem>& problem) {
    if (problem.is_null()) throw InputError("The eigenproblem is null.");
    return problem;
  }

  static Teuchos::RCP<const Entries> asMatrix(const Teuchos::RCP<const OP>& op, const std::string& name) {
    auto matrix = Teuchos::rcp_dynamic_cast<const Entries>(op);
    if (!op.is_null() && matrix.is_null()) {
      throw InputError("The operator " + name + " is no matrix. RFDDES factors the pencil, so it needs the entries: " +
                       "pass a Tpetra::CrsMatrix or another Tpetra::RowMatrix.");
    }
    return matrix;
  }

  [[nodiscard]] Teuchos::RCP<const Entries> matrixA() const {
    auto matrix = asMatrix(problem_->getA().is_null() ? problem_->getOperator() : problem_->getA(), "A");
    if (matrix.is_null()) throw InputError("The matrix A is null.");
    return matrix;
  }
  [[nodiscard]] Teuchos::RCP<const Entries> matrixM() const { return asMatrix(problem_->getM(), "M"); }

  Teuchos::RCP<Problem> problem_;
  Solver solver_;
};

}  // namespace RFDDES
