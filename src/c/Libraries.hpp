// Starts MPI and Kokkos for a caller that has not, and ends them when the process exits.
#pragma once

namespace RFDDES {

bool mpiHasEnded();

/// Starts whichever of the two is not running.
void startLibraries();

}  // namespace RFDDES
