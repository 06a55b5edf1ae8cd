// The options -eps_rfddes_*, which are the parameters of RFDDES.
#pragma once

#include "slepc/Petsc.hpp"

namespace RFDDES::Slepc {

PetscErrorCode readOptions(EPS eps, OptionItems PetscOptionsObject);
/// Hands them to the library, which checks their values.
PetscErrorCode applyOptions(EPS eps);
/// The solver's part of EPSView.
PetscErrorCode view(EPS eps, PetscViewer viewer);

}  // namespace RFDDES::Slepc
