// From the answer of the library to the arrays of the EPS. Every function is collective.
#pragma once

#include "slepc/Petsc.hpp"

namespace RFDDES::Slepc {

/// Makes room for so many pairs.
PetscErrorCode allocatePairs(EPS eps, PetscInt count);
/// Stores the pairs whose backward error is at most `limit`, with the errors that the convergence test of the EPS
/// gives them.
PetscErrorCode storePairs(EPS eps, PetscReal limit);

}  // namespace RFDDES::Slepc
