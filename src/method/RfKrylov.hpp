// RF-KRYLOV, the baseline of the RF-DDES paper: Lanczos on the filter of the whole pencil, rho(M^-1 A). It runs in
// blocks and in the M inner product, where the filter is self-adjoint, on the same factorisations as RF-DDES.
#pragma once

#include "method/Task.hpp"

namespace RFDDES {

/// Collective.
Modes rfKrylov(const Task& task);

}  // namespace RFDDES
