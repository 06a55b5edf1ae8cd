// One rank throws while the others wait for it. This ends in MPI_Abort, so it cannot be a unit test.
#include <stdexcept>

#include "cli/Outcome.hpp"
#include "io/Collective.hpp"

int main(int argc, char** argv) {
  using namespace RFDDES;
  MPI_Init(&argc, &argv);
  const ExitStatus status = runToCommonEnd(MPI_COMM_WORLD, 0.1, [] {
    if (rankIn(MPI_COMM_WORLD) == 1) throw std::runtime_error("struck alone");
    MPI_Barrier(MPI_COMM_WORLD);
    return ExitStatus::converged;
  });
  MPI_Finalize();
  return static_cast<int>(status);
}
