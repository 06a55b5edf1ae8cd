// From PETSc's matrices and vectors to the arrays of the C interface. Every function is collective.
#pragma once

#include "slepc/Context.hpp"

namespace RFDDES::Slepc {

/// Refuses a matrix whose entries cannot be read.
PetscErrorCode requireEntries(EPS eps);
/// Takes the deflation space and the initial space from the EPS, which would orthogonalise them and limit their size.
PetscErrorCode takeSpaces(EPS eps);
/// Gives the library the matrices and both spaces.
PetscErrorCode loadProblem(EPS eps);

}  // namespace RFDDES::Slepc
