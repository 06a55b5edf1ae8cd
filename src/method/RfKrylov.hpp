// RF-KRYLOV, the baseline of the RF-DDES paper: Lanczos on the filter of the whole pencil, rho(M^-1 A). It runs in
// blocks and in the M inner product, where the filter is self-adjoint, on the same factorisations as RF-DDES.
#pragma once

#include "method/Task.hpp"
#include "projection/Refinement.hpp"

namespace RFDDES {

/// Collective.
FirstPass rfKrylov(const Task& task);

}  // namespace RFDDES
