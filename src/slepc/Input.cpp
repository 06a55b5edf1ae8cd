#include "slepc/Input.hpp"

#include <algorithm>
#include <climits>
#include <vector>

namespace RFDDES::Slepc {
namespace {

using OwnedMat = Owned<Mat, MatDestroy>;
using OwnedVec = Owned<Vec, VecDestroy>;

/// A matrix counts as Hermitian if y'(Ax) and (Ay)'x differ by no more than this share of |y||Ax|. It is some hundred
/// times the rounding of those products.
constexpr PetscReal asymmetryOfRounding = 1e-13;

/// This rank's rows of a matrix.
struct Rows {
  std::vector<int> starts{0};
  std::vector<int> indices;
  std::vector<PetscScalar> values;
  bool isUpperTriangle = false;
  bool isComplex = false;
  PetscReal norm = 0;
};

PetscErrorCode findImaginaryPart(MPI_Comm comm, const std::vector<PetscScalar>& numbers, bool* found) {
  *found = std::any_of(numbers.begin(), numbers.end(),
                       []([[maybe_unused]] PetscScalar number) { return PetscImaginaryPart(number) != 0; });
  return shareFlag(comm, found);
}

/// The numbers as the C interface takes them. Unless they are to be complex, this packs their real parts in place.
const double* packed(std::vector<PetscScalar>& numbers, bool asComplex) {
  auto* parts = reinterpret_cast<double*>(numbers.data());
  if (PetscDefined(USE_COMPLEX) && !asComplex) {
    for (std::size_t k = 0; k < numbers.size(); ++k) parts[k] = parts[2 * k];
  }
  return parts;
}

/// These have entries, but give their rows only after a conversion.
PetscErrorCode isComposed(Mat matrix, PetscBool* composed) {
  return PetscObjectTypeCompareAny(objectOf(matrix), composed, MATNEST, MATIS, "");
}

PetscErrorCode requireRows(Mat matrix, const char* name) {
  PetscFunctionBegin;
  PetscBool composed = PETSC_FALSE;
  PetscBool hasRows = PETSC_FALSE;
  PetscBool isAssembled = PETSC_FALSE;
  MatType type = nullptr;
  PetscCall(MatGetType(matrix, &type));
  PetscCall(isComposed(matrix, &composed));
  PetscCall(MatHasOperation(matrix, MATOP_GET_ROW, &hasRows));
  PetscCheck(hasRows || composed, commOf(matrix), PETSC_ERR_SUP,
             "RFDDES factors the pencil, so it needs the entries of %s, which a matrix of the type '%s' does not give. "
             "Assemble it as AIJ, BAIJ or SBAIJ, or choose another -eps_type",
             name, type);
  PetscCall(MatAssembled(matrix, &isAssembled));
  bool isOpen = !isAssembled;
  PetscCall(shareFlag(commOf(matrix), &isOpen));
  PetscCheck(!isOpen, commOf(matrix), PETSC_ERR_ARG_WRONGSTATE,
             "%s is not assembled. Call MatAssemblyBegin() and MatAssemblyEnd() first", name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/// The library averages a matrix that is nearly Hermitian with its adjoint. That is wrong where the problem type says
/// that the difference may be meant.
PetscErrorCode requireHermitian(Mat matrix, const char* name) {
  PetscFunctionBegin;
  Owned<PetscRandom, PetscRandomDestroy> random;
  OwnedVec x, y, ax, ay;
  PetscCall(PetscRandomCreate(commOf(matrix), &random.handle));
  PetscCall(PetscRandomSetType(random.handle, PETSCRANDER48));
  PetscCall(MatCreateVecs(matrix, &x.handle, &ax.handle));
  PetscCall(MatCreateVecs(matrix, &y.handle, &ay.handle));
  for (const auto& [vector, image] : {std::pair{x.handle, ax.handle}, std::pair{y.handle, ay.handle}}) {
    PetscCall(VecSetRandom(vector, random.handle));
    PetscCall(VecShift(vector, -0.5));
    PetscCall(VecNormalize(vector, nullptr));
    PetscCall(MatMult(matrix, vector, image));
  }
  PetscScalar forward = 0;
  PetscScalar backward = 0;
  PetscReal size = 0;
  PetscCall(VecDot(ax.handle, y.handle, &forward));
  PetscCall(VecDot(x.handle, ay.handle, &backward));
  PetscCall(VecNorm(ax.handle, NORM_2, &size));
  PetscCheck(!(PetscAbsScalar(forward - backward) > asymmetryOfRounding * size), commOf(matrix), PETSC_ERR_SUP,
             "RFDDES solves Hermitian problems only, and %s is not Hermitian. Choose another -eps_type; or, if only "
             "rounding is to blame, set the problem type to EPS_HEP or EPS_GHEP",
             name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode copyRows(Mat matrix, Rows* rows) {
  PetscFunctionBegin;
  PetscInt first = 0;
  PetscInt end = 0;
  PetscCall(MatGetOwnershipRange(matrix, &first, &end));
  if (rows->isUpperTriangle) PetscCall(MatGetRowUpperTriangular(matrix));
  for (PetscInt row = first; row < end; ++row) {
    PetscInt count = 0;
    const PetscInt* columns = nullptr;
    const PetscScalar* values = nullptr;
    PetscCall(MatGetRow(matrix, row, &count, &columns, &values));
    for (PetscInt k = 0; k < count; ++k) {
      if (rows->isUpperTriangle && columns[k] < row) continue;  // The blocks on the diagonal are stored whole.
      rows->indices.push_back(static_cast<int>(columns[k]));
      rows->values.push_back(values[k]);
    }
    PetscCall(MatRestoreRow(matrix, row, &count, &columns, &values));
    rows->starts.push_back(static_cast<int>(rows->indices.size()));
  }
  if (rows->isUpperTriangle) PetscCall(MatRestoreRowUpperTriangular(matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode readRows(EPS eps, Mat matrix, const char* name, Rows* rows) {
  PetscFunctionBegin;
  OwnedMat converted;
  PetscBool flag = PETSC_FALSE;
  PetscCall(isComposed(matrix, &flag));
  if (flag) {
    PetscCall(MatConvert(matrix, MATAIJ, MAT_INITIAL_MATRIX, &converted.handle));
    matrix = converted.handle;
  }
  if (!eps->ishermitian) PetscCall(requireHermitian(matrix, name));
  PetscCall(PetscObjectTypeCompareAny(objectOf(matrix), &flag, MATSEQSBAIJ, MATMPISBAIJ, ""));
  rows->isUpperTriangle = flag;
  PetscCall(copyRows(matrix, rows));
  PetscCall(MatNorm(matrix, NORM_INFINITY, &rows->norm));

  bool isTooLarge = eps->n > INT_MAX || rows->indices.size() > INT_MAX;
  PetscCall(shareFlag(commOf(eps), &isTooLarge));
  PetscCheck(!isTooLarge, commOf(eps), PETSC_ERR_SUP,
             "RFDDES takes fewer than 2^31 rows, and fewer than 2^31 entries on each rank, but %s has more", name);
  PetscCall(findImaginaryPart(commOf(eps), rows->values, &rows->isComplex));
  if (rows->isUpperTriangle && rows->isComplex) {
    PetscBool isKnown = PETSC_FALSE;
    PetscCall(MatIsHermitianKnown(matrix, &isKnown, &flag));
    PetscCheck(isKnown && flag, commOf(eps), PETSC_ERR_SUP,
               "%s is complex symmetric, not Hermitian: an SBAIJ matrix is so unless it has the option MAT_HERMITIAN",
               name);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/// A real matrix stays real in a complex PETSc, which spares three quarters of the work, unless `asComplex` is set.
PetscErrorCode loadMatrix(EPS eps, int which, Mat matrix, bool asComplex, PetscReal* norm) {
  PetscFunctionBegin;
  Context& context = contextOf(eps);
  Rows rows;
  PetscCall(readRows(eps, matrix, which == RFDDES_A ? "A" : "B", &rows));
  asComplex = asComplex || rows.isComplex;
  const int layout = (asComplex ? RFDDES_COMPLEX : 0) + (rows.isUpperTriangle ? RFDDES_ONE_TRIANGLE : 0);
  PetscCall(checkStatus(
      eps, rfddes_set_matrix(context.solver.get(), which, static_cast<int>(eps->n), static_cast<int>(eps->nloc),
                             rows.starts.data(), rows.indices.data(), packed(rows.values, asComplex), layout)));
  context.isComplex = context.isComplex || asComplex;
  *norm = rows.norm;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/// The EPS has a negative count for vectors that it has been given and has not yet used.
PetscErrorCode takeSpace(EPS eps, PetscInt count, const Vec* vectors, decltype(&EPSSetInitialSpace) set,
                         Context::Space* space) {
  PetscFunctionBegin;
  if (count >= 0) PetscFunctionReturn(PETSC_SUCCESS);
  *space = {-count, {}};
  for (PetscInt j = 0; j < space->count; ++j) {
    const PetscScalar* entries = nullptr;
    PetscInt rows = 0;
    PetscCall(VecGetLocalSize(vectors[j], &rows));
    PetscCall(VecGetArrayRead(vectors[j], &entries));
    space->entries.insert(space->entries.end(), entries, entries + rows);
    PetscCall(VecRestoreArrayRead(vectors[j], &entries));
  }
  PetscCall(set(eps, 0, nullptr));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/// Takes a copy, since the space must outlast a solve that fails.
PetscErrorCode loadSpace(EPS eps, Context::Space space, const char* name, bool asComplex,
                         decltype(&rfddes_set_start) set) {
  PetscFunctionBegin;
  bool isMisfit = space.entries.size() != static_cast<std::size_t>(space.count) * eps->nloc;
  PetscCall(shareFlag(commOf(eps), &isMisfit));
  PetscCheck(!isMisfit, commOf(eps), PETSC_ERR_ARG_SIZ,
             "The vectors of the %s space do not have the rows of A. Make them with MatCreateVecs()", name);
  PetscCall(checkStatus(eps, set(contextOf(eps).solver.get(), static_cast<int>(space.count),
                                 packed(space.entries, asComplex), asComplex ? RFDDES_COMPLEX : 0)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace

PetscErrorCode requireEntries(EPS eps) {
  PetscFunctionBegin;
  Mat a = nullptr;
  Mat b = nullptr;
  PetscCall(EPSGetOperators(eps, &a, &b));
  PetscCall(requireRows(a, "A"));
  if (b != nullptr) PetscCall(requireRows(b, "B"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode takeSpaces(EPS eps) {
  PetscFunctionBegin;
  PetscCall(takeSpace(eps, eps->nds, eps->defl, EPSSetDeflationSpace, &contextOf(eps).deflation));
  PetscCall(takeSpace(eps, eps->nini, eps->IS, EPSSetInitialSpace, &contextOf(eps).initial));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode loadProblem(EPS eps) {
  PetscFunctionBegin;
  Context& context = contextOf(eps);
  Mat a = nullptr;
  Mat b = nullptr;
  PetscCall(EPSGetOperators(eps, &a, &b));
  // The complement of a complex vector has no real basis.
  PetscCall(findImaginaryPart(commOf(eps), context.deflation.entries, &context.isComplex));
  PetscCall(loadMatrix(eps, RFDDES_A, a, context.isComplex, &context.normA));
  if (b != nullptr) {
    PetscCall(loadMatrix(eps, RFDDES_M, b, false, &context.normB));
  } else {
    PetscCall(checkStatus(eps, rfddes_set_matrix(context.solver.get(), RFDDES_M, 0, 0, nullptr, nullptr, nullptr, 0)));
    context.normB = 1;
  }
  PetscCall(loadSpace(eps, context.deflation, "deflation", context.isComplex, rfddes_set_auxiliary));
  bool isStartComplex = false;
  PetscCall(findImaginaryPart(commOf(eps), context.initial.entries, &isStartComplex));
  PetscCall(loadSpace(eps, context.initial, "initial", isStartComplex, rfddes_set_start));
  PetscFunctionReturn(PETSC_SUCCESS);
}

}  // namespace RFDDES::Slepc
