#include "slepc/Solve.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "slepc/Input.hpp"
#include "slepc/Output.hpp"

namespace RFDDES::Slepc {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();
/// The range of the backward errors that are asked of the library. SLEPc's tolerance is for an estimate, which falls
/// below any bound; a true residual stops at some tens of the unit roundoff.
constexpr double finestTolerance = 1e-14;
constexpr double coarsestTolerance = 0.1;

int solveRequest(EPS eps, rfddes_solver* solver) {
  const int count = static_cast<int>(eps->nev);
  switch (eps->which) {
    case EPS_ALL:
      return rfddes_solve(solver, eps->inta <= PETSC_MIN_REAL ? -unbounded : eps->inta,
                          eps->intb >= PETSC_MAX_REAL ? unbounded : eps->intb);
    case EPS_SMALLEST_REAL:
      return rfddes_solve_smallest(solver, count);
    case EPS_SMALLEST_MAGNITUDE:
      return rfddes_solve_nearest(solver, 0, count);
    case EPS_TARGET_MAGNITUDE:
    case EPS_TARGET_REAL:
      return rfddes_solve_nearest(solver, PetscRealPart(eps->target), count);
    default:
      const int status = rfddes_set_string(solver, "Which", eps->which == EPS_LARGEST_REAL ? "LR" : "LM");
      return status == RFDDES_SUCCESS ? rfddes_solve_which(solver, count) : status;
  }
}

/// One solve of the library. That it does not converge is no error.
PetscErrorCode solveTo(EPS eps, double tolerance, bool* hasConverged) {
  PetscFunctionBegin;
  rfddes_solver* solver = contextOf(eps).solver.get();
  PetscCall(checkStatus(eps, rfddes_set_real(solver, "Convergence Tolerance", tolerance)));
  PetscCall(PetscInfo(eps, "Solving to a backward error of %g\n", tolerance));
  PetscCall(PetscFPTrapPush(PETSC_FP_TRAP_OFF));  // The library computes with infinities.
  const int status = solveRequest(eps, solver);
  PetscCall(PetscFPTrapPop());
  ++eps->its;
  *hasConverged = status == RFDDES_SUCCESS;
  if (status == RFDDES_UNCONVERGED) {
    PetscCall(PetscInfo(eps, "Not converged: %s\n", rfddes_message(solver)));
  } else {
    PetscCall(checkStatus(eps, status));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/// The backward error with which the stored pairs would pass the test of the EPS; infinity if they do.
/// It leaves out those that rounding keeps from passing, such as an eigenvalue 0.
PetscErrorCode findNeededTolerance(EPS eps, double* tolerance) {
  PetscFunctionBegin;
  std::vector<double> backwardErrors(eps->nconv);
  PetscCall(checkStatus(eps, rfddes_get_residuals(contextOf(eps).solver.get(), backwardErrors.data())));
  bool isFailed = false;
  *tolerance = unbounded;
  for (PetscInt j = 0; j < eps->nconv; ++j) {
    if (eps->errest[j] == 0) continue;
    const double needed = backwardErrors[j] * eps->tol / eps->errest[j];
    if (!(needed >= finestTolerance)) continue;
    *tolerance = std::min(*tolerance, needed);
    // So near to the finest, a whole new solve would only draw other rounding errors.
    isFailed = isFailed || (eps->errest[j] > eps->tol && backwardErrors[j] > 10 * finestTolerance);
  }
  if (!isFailed) *tolerance = unbounded;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, tolerance, 1, MPI_DOUBLE, MPI_MIN, commOf(eps)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/// Solves once more, from the answer, if SLEPc's test asks for more than `reached`.
PetscErrorCode meetConvergenceTest(EPS eps, double reached) {
  PetscFunctionBegin;
  double needed = unbounded;
  PetscCall(findNeededTolerance(eps, &needed));
  if (needed >= reached) PetscFunctionReturn(PETSC_SUCCESS);
  bool hasConverged = false;
  PetscCall(solveTo(eps, needed, &hasConverged));
  if (hasConverged) {
    PetscCall(storePairs(eps, unbounded));
  } else {
    contextOf(eps).outcome += ", but some pairs miss the convergence test of the EPS";
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace

PetscErrorCode solve(EPS eps) {
  PetscFunctionBegin;
  Context& context = contextOf(eps);
  context.outcome.clear();
  PetscCall(loadProblem(eps));
  const double tolerance = std::clamp(eps->tol, finestTolerance, coarsestTolerance);
  bool hasConverged = false;
  // SLEPc's default test divides the residual by the eigenvalue, which asks more of small eigenvalues.
  const double relative = eps->conv == EPS_CONV_REL && context.normB > 0 ? eps->tol / context.normB : 0;
  PetscCall(checkStatus(eps, rfddes_set_real(context.solver.get(), "Relative Residual", relative)));
  PetscCall(solveTo(eps, tolerance, &hasConverged));
  context.outcome = hasConverged ? "certified by inertia" : rfddes_message(context.solver.get());
  PetscCall(storePairs(eps, hasConverged ? unbounded : tolerance));
  if (hasConverged) PetscCall(meetConvergenceTest(eps, tolerance));
  eps->reason = hasConverged ? EPS_CONVERGED_TOL : EPS_DIVERGED_BREAKDOWN;
  if (eps->which == EPS_ALL) eps->nev = eps->nconv;  // As after SLEPc's spectrum slicing.
  context.deflation = context.initial = {};          // They serve one solve.
  PetscCall(EPSMonitor(eps, eps->its, eps->nconv, eps->eigr, eps->eigi, eps->errest, eps->nconv));
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace RFDDES::Slepc
