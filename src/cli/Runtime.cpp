#include "cli/Runtime.hpp"

#include <mpi.h>
#include <sched.h>

#include <Tpetra_Core.hpp>
#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "support/MpiStart.hpp"

namespace RFDDES {
namespace {

/// Collective. The processors that this rank may use, but no more than its share of those of all ranks on its machine.
int fairThreads() {
  cpu_set_t own;
  CPU_ZERO(&own);
  ::sched_getaffinity(0, sizeof own, &own);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int ranks = 1;
  MPI_Comm_size(machine, &ranks);
  cpu_set_t all;
  MPI_Allreduce(&own, &all, sizeof own, MPI_BYTE, MPI_BOR, machine);
  MPI_Comm_free(&machine);
  return std::max(1, std::min(CPU_COUNT(&own), CPU_COUNT(&all) / ranks));
}

}  // namespace

Runtime::Runtime(char* programName) {
  startMpi();
  const std::string threads = std::to_string(fairThreads());
  constexpr int keepExisting = 0;
  if (std::getenv("OMP_NUM_THREADS") == nullptr) ::setenv("KOKKOS_NUM_THREADS", threads.c_str(), keepExisting);
  // Kokkos prints its advice on binding threads to standard output, among the results.
  ::setenv("KOKKOS_DISABLE_WARNINGS", "TRUE", keepExisting);
  // Kokkos would answer --help itself, so it sees the name of the program only.
  int count = 1;
  std::array<char*, 2> arguments{programName, nullptr};
  char** address = arguments.data();
  Tpetra::initialize(&count, &address);
}

Runtime::~Runtime() {
  Tpetra::finalize();
  MPI_Finalize();
}

}  // namespace RFDDES
