#include "api/Lifetime.hpp"

#include <mpi.h>

#include <Kokkos_Core.hpp>
#include <mutex>
#include <vector>

namespace RFDDES {

void releaseIfSafe(std::shared_ptr<void> object) {
  int finalized = 0;
  MPI_Finalized(&finalized);
  if (finalized == 0 && Kokkos::is_initialized()) return;
  // Never destroyed, since static solvers come here during exit; and still reachable, so no leak checker objects.
  struct Kept {
    std::mutex mutex;
    std::vector<std::shared_ptr<void>> objects;
  };
  static Kept* const kept = new Kept;
  const std::lock_guard lock(kept->mutex);
  kept->objects.push_back(std::move(object));
}

}  // namespace RFDDES
