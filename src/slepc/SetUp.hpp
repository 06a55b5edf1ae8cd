// The solver's part of EPSSetUp.
#pragma once

#include "slepc/Petsc.hpp"

namespace RFDDES::Slepc {

/// Refuses what the solver cannot do, fills in SLEPc's defaults, and keeps the ST from factoring.
PetscErrorCode setUp(EPS eps);
/// Chooses the order in which the EPS hands out the pairs.
PetscErrorCode setUpOrder(EPS eps);

}  // namespace RFDDES::Slepc
