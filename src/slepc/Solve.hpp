// The solver's part of EPSSolve.
#pragma once

#include "slepc/Petsc.hpp"

namespace RFDDES::Slepc {

PetscErrorCode solve(EPS eps);

}  // namespace RFDDES::Slepc
