#include "slepc/Output.hpp"

#include <algorithm>
#include <vector>

#include "slepc/Context.hpp"

namespace RFDDES::Slepc {
namespace {

/// The library writes straight into the basis. Its columns may be shorter than those of the basis, or real where those
/// are complex, so they are then spread out, from the last entry to the first.
PetscErrorCode fetchVectors(EPS eps, std::size_t count) {
  PetscFunctionBegin;
  const Context& context = contextOf(eps);
  PetscInt stride = 0;
  PetscScalar* entries = nullptr;
  PetscCall(getStride(eps->V, &stride));
  PetscCall(BVGetArray(eps->V, &entries));
  auto* parts = reinterpret_cast<double*>(entries);
  const int status = rfddes_get_vectors(context.solver.get(), parts);
  const std::size_t rows = eps->nloc;
  for (std::size_t j = count; j-- > 0;) {
    for (std::size_t i = rows; i-- > 0;) {
      const PetscScalar entry = context.isComplex ? entries[j * rows + i] : PetscScalar(parts[j * rows + i]);
      entries[j * stride + i] = entry;
    }
  }
  PetscCall(BVRestoreArray(eps->V, &entries));
  PetscCall(checkStatus(eps, status));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/// SLEPc normalises with B only if the problem type is EPS_GHEP.
PetscErrorCode normalise(EPS eps) {
  PetscFunctionBegin;
  Mat b = nullptr;
  PetscCall(EPSGetOperators(eps, nullptr, &b));
  PetscCall(BVSetMatrix(eps->V, eps->ishermitian ? b : nullptr, PETSC_FALSE));
  if (b == nullptr || eps->ishermitian) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt j = 0; j < eps->nconv; ++j) {
    PetscReal length = 0;
    PetscCall(BVNormColumn(eps->V, j, NORM_2, &length));
    PetscCall(BVScaleColumn(eps->V, j, 1 / length));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace

PetscErrorCode allocatePairs(EPS eps, PetscInt count) {
  PetscFunctionBegin;
  Context& context = contextOf(eps);
  if (eps->ncv != context.columns) context.overwritten.ncv = eps->ncv;
  eps->ncv = context.columns = std::max<PetscInt>(count, 1);
  // EPSSetOperators() keeps its vectors for matrices of another size if a setting has changed since the last solve.
  PetscInt rows = 0;
  PetscInt columns = 0;
  if (eps->V != nullptr) PetscCall(BVGetSizes(eps->V, &rows, nullptr, &columns));
  bool isStale = columns > 0 && rows != eps->nloc;
  PetscCall(shareFlag(commOf(eps), &isStale));
  if (isStale) {
    PetscCall(BVDestroy(&eps->V));
    PetscCall(VecDestroyVecs(eps->nwork, &eps->work));
    eps->nwork = 0;
  }
  PetscCall(EPSGetBV(eps, &eps->V));
  PetscCall(EPSAllocateSolution(eps, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode storePairs(EPS eps, PetscReal limit) {
  PetscFunctionBegin;
  const Context& context = contextOf(eps);
  const int count = rfddes_pairs(context.solver.get());
  std::vector<double> values(count);
  std::vector<double> backwardErrors(count);
  PetscCall(checkStatus(eps, rfddes_get_values(context.solver.get(), values.data())));
  PetscCall(checkStatus(eps, rfddes_get_residuals(context.solver.get(), backwardErrors.data())));
  PetscCall(allocatePairs(eps, count));
  PetscCall(fetchVectors(eps, count));
  eps->nconv = 0;
  for (int j = 0; j < count; ++j) {
    if (!(backwardErrors[j] <= limit)) continue;
    const PetscInt kept = eps->nconv++;
    if (kept != j) PetscCall(BVCopyColumn(eps->V, j, kept));
    eps->eigr[kept] = values[j];
    eps->eigi[kept] = 0;
    eps->perm[kept] = kept;
    const PetscReal residual = backwardErrors[j] * (context.normA + PetscAbsReal(values[j]) * context.normB);
    PetscCall(eps->converged(eps, eps->eigr[kept], 0, residual, &eps->errest[kept], eps->convergedctx));
  }
  PetscCall(normalise(eps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace RFDDES::Slepc
