#include "c/Libraries.hpp"

#include <mpi.h>
#include <unistd.h>

#include <Kokkos_Core.hpp>
#include <chrono>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include "support/BlasWorkspace.hpp"
#include "support/MpiStart.hpp"

namespace RFDDES {
namespace {

/// How long a rank that exits with an error waits for the others to exit too.
constexpr std::chrono::seconds patience(5);

/// The ranks meet on this at exit, where no operation that others are stuck in can match.
MPI_Comm farewell = MPI_COMM_NULL;
pid_t starter = 0;

/// MPI_Finalize is collective, and the others may be waiting for this rank elsewhere. If it exits without that call,
/// the launcher ends them.
void endMpi(int status, void* /*context*/) {
  if (::getpid() != starter || mpiHasEnded()) return;
  const auto deadline = std::chrono::steady_clock::now() + patience;
  MPI_Request allExit = MPI_REQUEST_NULL;
  MPI_Ibarrier(farewell, &allExit);
  for (int met = 0; MPI_Test(&allExit, &met, MPI_STATUS_IGNORE) == MPI_SUCCESS && met == 0;) {
    if (status != EXIT_SUCCESS && std::chrono::steady_clock::now() > deadline) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  MPI_Comm_free(&farewell);
  MPI_Finalize();
}

}  // namespace

bool mpiHasEnded() {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended != 0;
}

void startLibraries() {
  if (mpiHasEnded()) throw std::runtime_error("MPI has been finalised, and cannot be started again.");
  int started = 0;
  MPI_Initialized(&started);
  if (started == 0) {
    requireRoomForBlas();  // No solve could run, and MPI_Init would end the process.
    startMpi();
    MPI_Comm_dup(MPI_COMM_WORLD, &farewell);
    starter = ::getpid();
    ::on_exit(endMpi, nullptr);
  }
  if (Kokkos::is_initialized()) return;
  Kokkos::initialize();
  std::atexit([] {
    if (Kokkos::is_initialized()) Kokkos::finalize();
  });
}

}  // namespace RFDDES
