// The part of RFDDES::Factory that makes Anasazi's solvers, and holds each to the problem as it was posed.
#pragma once

#include <AnasaziFactory.hpp>
#include <algorithm>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "RFDDES_SolverChoice.hpp"
#include "RFDDES_SolverManager.hpp"

/// @cond
namespace RFDDES::AnasaziSolvers {

/// What may be applied to vectors, to find out what it is. Until the solve, an operator need not be ready.
enum class Probing { matrices, anything };

/// Collective. How far X^H Y is from Hermitian, relative to its size, but no less than the rounding.
template <class Scalar, class MV>
double asymmetry(const MV& x, const MV& y) {
  using Vectors = Anasazi::MultiVecTraits<Scalar, MV>;
  using Small = Teuchos::SerialDenseMatrix<int, Scalar>;
  Small product(Vectors::GetNumberVecs(x), Vectors::GetNumberVecs(y));
  Vectors::MvTransMv(Scalar(1), x, y, product);
  Small difference(product, Teuchos::CONJ_TRANS);
  difference -= product;
  return std::max<double>(difference.normFrobenius() / product.normFrobenius(), Teuchos::ScalarTraits<Scalar>::eps());
}

/// Collective. Random vectors show whether the operator is a copy of A. If there is no A, they show whether it is
/// Hermitian as A would be, or in the inner product of M, as a transformation such as (A - sigma M)^-1 M is.
template <class Scalar, class MV, class OP>
OperatorRole roleOfOperator(const Anasazi::Eigenproblem<Scalar, MV, OP>& problem, Probing probing) {
  const Teuchos::RCP<const OP> op = problem.getOperator();
  const Teuchos::RCP<const OP> a = problem.getA();
  if (!a.is_null() && (op.is_null() || op.get() == a.get())) return OperatorRole::a;
  bool isMatrix = false;
  if constexpr (worksOn<Scalar, MV>) isMatrix = dynamic_cast<const Tpetra::RowMatrix<Scalar>*>(op.get()) != nullptr;
  const OperatorRole presumed = isMatrix && a.is_null() ? OperatorRole::a : OperatorRole::unknown;
  const bool mayApply = isMatrix || probing == Probing::anything;
  if ((a.is_null() && problem.getM().is_null()) || !problem.isProblemSet() || !mayApply) return presumed;

  using Vectors = Anasazi::MultiVecTraits<Scalar, MV>;
  constexpr int probes = 3;
  constexpr double clearly = 1e3;  // Between two asymmetries, so that neither rounding nor inexact solves decide.
  const auto applied = [](const OP& factor, const MV& x) {
    Teuchos::RCP<MV> y = Vectors::Clone(x, probes);
    Anasazi::OperatorTraits<Scalar, MV, OP>::Apply(factor, x, *y);
    return y;
  };
  const Teuchos::RCP<MV> x = Vectors::Clone(*problem.getInitVec(), probes);
  Vectors::MvRandom(*x);
  const Teuchos::RCP<MV> y = applied(*op, *x);
  if (!a.is_null()) {
    const Teuchos::RCP<MV> difference = applied(*a, *x);
    Vectors::MvAddMv(Scalar(1), *y, Scalar(-1), *difference, *difference);
    std::vector<typename Teuchos::ScalarTraits<Scalar>::magnitudeType> errors(probes);
    auto lengths = errors;
    Vectors::MvNorm(*difference, errors);
    Vectors::MvNorm(*y, lengths);
    return errors[0] <= clearly * Teuchos::ScalarTraits<Scalar>::eps() * lengths[0] ? OperatorRole::a
                                                                                    : OperatorRole::besideA;
  }
  const double ratio = asymmetry<Scalar>(*x, *y) / asymmetry<Scalar>(*applied(*problem.getM(), *x), *y);
  return ratio > clearly ? OperatorRole::transformation : ratio < 1 / clearly ? OperatorRole::a : presumed;
}

template <class Scalar, class MV, class OP>
ProblemForm formOf(const Anasazi::Eigenproblem<Scalar, MV, OP>& problem, Probing probing) {
  return {roleOfOperator(problem, probing), !problem.getM().is_null(), !problem.getAuxVecs().is_null()};
}

/// One of Anasazi's managers, which checks before each solve, since the problem may have changed.
template <template <class...> class Manager, class Scalar, class MV, class OP>
class Checked : public Manager<Scalar, MV, OP> {
 public:
  using Problem = Anasazi::Eigenproblem<Scalar, MV, OP>;

  Checked(SolverChoice choice, const Teuchos::RCP<Problem>& problem, Teuchos::ParameterList& parameters)
      : Manager<Scalar, MV, OP>(problem, parameters), choice_(std::move(choice)), posed_(problem) {}

  Anasazi::ReturnType solve() override {
    choice_.check(formOf(*posed_, Probing::anything));
    return choice_.swapsOperatorAndM() ? solveAndSwapBack() : Manager<Scalar, MV, OP>::solve();
  }

 private:
  /// The solver leaves the two swapped. Without an M, setProblem() would also put A in the operator's place.
  Anasazi::ReturnType solveAndSwapBack() {
    const auto restore = [this, a = posed_->getA(), op = posed_->getOperator(), m = posed_->getM()] {
      const Anasazi::Eigensolution<Scalar, MV> solution = posed_->getSolution();
      posed_->setA(a);
      posed_->setOperator(op);
      posed_->setM(m);
      posed_->setProblem();
      posed_->setSolution(solution);
    };
    posed_->setA(Teuchos::null);
    try {
      const Anasazi::ReturnType outcome = Manager<Scalar, MV, OP>::solve();
      restore();
      return outcome;
    } catch (...) {
      restore();
      throw;
    }
  }

  SolverChoice choice_;
  Teuchos::RCP<Problem> posed_;
};

template <template <class...> class Manager, class Scalar, class MV, class OP>
Teuchos::RCP<Anasazi::SolverManager<Scalar, MV, OP>> make(
    const SolverChoice& choice, const Teuchos::RCP<Anasazi::Eigenproblem<Scalar, MV, OP>>& problem,
    Teuchos::ParameterList& parameters) {
  return Teuchos::rcp(new Checked<Manager, Scalar, MV, OP>(choice, problem, parameters));
}

template <class Scalar, class MV, class OP>
Teuchos::RCP<Anasazi::SolverManager<Scalar, MV, OP>> create(
    const SolverChoice& choice, const Teuchos::RCP<Anasazi::Eigenproblem<Scalar, MV, OP>>& problem,
    Teuchos::ParameterList& parameters) {
  using namespace Anasazi;
  choice.check(formOf(*problem, Probing::matrices));
  const std::string& name = choice.anasaziName;
  if (choice.parameters.isParameter("Which")) parameters.setEntry("Which", choice.parameters.getEntry("Which"));
  if (name == "block davidson") return make<BlockDavidsonSolMgr>(choice, problem, parameters);
  if (name == "block krylov schur") return make<BlockKrylovSchurSolMgr>(choice, problem, parameters);
  if (name == "lobpcg") return make<LOBPCGSolMgr>(choice, problem, parameters);
  if (name == "rtr") return make<RTRSolMgr>(choice, problem, parameters);
  if (name == "simple lobpcg") return make<SimpleLOBPCGSolMgr>(choice, problem, parameters);
  if constexpr (std::is_same_v<Scalar, double>) {
    if (name == "generalized davidson") return make<GeneralizedDavidsonSolMgr>(choice, problem, parameters);
    if (name == "trace min") return make<Experimental::TraceMinSolMgr>(choice, problem, parameters);
    if (name == "trace min davidson") return make<Experimental::TraceMinDavidsonSolMgr>(choice, problem, parameters);
  }
  throw InputError("Anasazi has the solver \"" + name + "\" for the scalar double only.");
}

}  // namespace RFDDES::AnasaziSolvers
/// @endcond
