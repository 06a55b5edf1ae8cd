#include "slepc/SetUp.hpp"

#include <algorithm>

#include "slepc/Input.hpp"
#include "slepc/Options.hpp"
#include "slepc/Output.hpp"

namespace RFDDES::Slepc {
namespace {

/// The defaults are those of Krylov-Schur, so that a program gets the same eigenvalues from both.
PetscErrorCode completeRequest(EPS eps) {
  PetscFunctionBegin;
  PetscBool isInverted = PETSC_FALSE;
  PetscCall(PetscObjectTypeCompareAny(objectOf(eps->st), &isInverted, STSINVERT, STCAYLEY, ""));
  if (!eps->which) eps->which = isInverted ? EPS_TARGET_MAGNITUDE : EPS_LARGEST_MAGNITUDE;
  eps->nev = std::max<PetscInt>(eps->nev, 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode requireSupport(EPS eps) {
  PetscFunctionBegin;
  const EPSProblemType type = eps->problem_type;
  PetscCheck(type == EPS_HEP || type == EPS_GHEP || type == EPS_NHEP || type == EPS_GNHEP || type == EPS_PGNHEP,
             commOf(eps), PETSC_ERR_SUP,
             "RFDDES needs a Hermitian A and a positive semidefinite B, but the problem type is an indefinite or a "
             "structured one. Set EPS_HEP or EPS_GHEP, or choose another -eps_type");
  PetscCheck(eps->which != EPS_ALL || eps->inta < eps->intb, commOf(eps), PETSC_ERR_USER_INPUT,
             "EPS_ALL needs an interval. Give it with EPSSetInterval() or -eps_interval");
  PetscCheck(eps->stop == EPS_STOP_BASIC, commOf(eps), PETSC_ERR_SUP,
             "RFDDES takes no stopping test. Ask for an interval or for a number of eigenvalues");
  EPSCheckUnsupported(eps, EPS_FEATURE_ARBITRARY | EPS_FEATURE_REGION | EPS_FEATURE_TWOSIDED);
  // SLEPc balances only problems of a non-Hermitian type, and through the ST.
  EPSCheckUnsupportedCondition(eps, EPS_FEATURE_BALANCE, !eps->ishermitian, "");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/// EPSSetUp goes on to STSetUp, which would form A - sigma B and factor it, or B. Without its transformation it does
/// neither. The next EPSSetUp switches that on again, so another solver finds the ST ready for use.
PetscErrorCode idleTransformation(EPS eps) {
  PetscFunctionBegin;
  ST st = eps->st;
  if (st->opready) PetscCall(STPostSolve(st));  // The program has asked for the operator, perhaps formed within A.
  st->opready = PETSC_FALSE;
  if (st->matmode == ST_MATMODE_INPLACE) PetscCall(STSetMatMode(st, ST_MATMODE_COPY));  // It would shift A back.
  PetscBool flag = PETSC_FALSE;
  PetscCall(PetscObjectTypeCompare(objectOf(st), STCAYLEY, &flag));
  if (flag) PetscCall(STSetType(st, STSINVERT));  // Cayley's sets up its KSP in any case.
  PetscCall(STSetTransform(st, PETSC_FALSE));
  // For both categories SLEPc takes the eigenvalues as they are, and does not transform them back.
  PetscCall(PetscObjectTypeCompare(objectOf(st), STPRECOND, &flag));
  eps->categ = flag ? EPS_CATEGORY_PRECOND : EPS_CATEGORY_CONTOUR;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode createSolver(EPS eps) {
  PetscFunctionBegin;
  Context& context = contextOf(eps);
  if (context.solver) PetscFunctionReturn(PETSC_SUCCESS);
  rfddes_solver* solver = nullptr;
  PetscCall(checkStatus(eps, rfddes_create_distributed(&solver, MPI_Comm_c2f(commOf(eps)))));
  context.solver.reset(solver);
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace

PetscErrorCode setUp(EPS eps) {
  PetscFunctionBegin;
  PetscCall(completeRequest(eps));
  PetscCall(requireSupport(eps));
  PetscCall(requireEntries(eps));
  PetscCall(idleTransformation(eps));
  PetscCall(createSolver(eps));
  PetscCall(applyOptions(eps));
  PetscCall(takeSpaces(eps));
  PetscCall(allocatePairs(eps, 1));  // The room for the answer is taken once the factors are done with.
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode setUpOrder(EPS eps) {
  PetscFunctionBegin;
  SlepcSC order = eps->sc;
  switch (eps->which) {
    case EPS_LARGEST_MAGNITUDE:
      order->comparison = SlepcCompareLargestMagnitude;
      break;
    case EPS_SMALLEST_MAGNITUDE:
      order->comparison = SlepcCompareSmallestMagnitude;
      break;
    case EPS_LARGEST_REAL:
      order->comparison = SlepcCompareLargestReal;
      break;
    case EPS_SMALLEST_REAL:
    case EPS_ALL:
      order->comparison = SlepcCompareSmallestReal;
      break;
    case EPS_TARGET_MAGNITUDE:
    case EPS_TARGET_REAL:
      order->comparison = SlepcCompareTargetReal;  // Of real eigenvalues, the same are nearest in both senses.
      break;
    default:
      SETERRQ(commOf(eps), PETSC_ERR_SUP,
              "RFDDES selects by the real part, the magnitude, a target or an interval, and not by an imaginary part "
              "or by a comparison function");
  }
  order->comparisonctx = &eps->target;
  order->map = nullptr;
  order->mapobj = nullptr;
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace RFDDES::Slepc
