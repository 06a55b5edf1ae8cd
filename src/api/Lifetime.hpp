// What becomes of a solver that outlives MPI or Kokkos.
#pragma once

#include <memory>

namespace RFDDES {

/// Lets go of an object. Once MPI or Kokkos is finalised, MUMPS and Tpetra would abort if asked to free their memory,
/// so the object is then kept until the process ends.
void releaseIfSafe(std::shared_ptr<void> object);

}  // namespace RFDDES
