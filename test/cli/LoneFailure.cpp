// One rank throws inside a library in which the others wait for it. This ends in MPI_Abort, so it cannot be a unit
// test.
#include <stdexcept>

#include "cli/Outcome.hpp"
#include "support/Comm.hpp"

int main(int argc, char** argv) {
  using namespace RFDDES;
  MPI_Init(&argc, &argv);
  const ExitStatus status = runToCommonEnd(MPI_COMM_WORLD, 0.1, [] {
    const Comm comm(MPI_COMM_WORLD);
    const auto library = [&] {
      if (comm.rank() == 1) throw std::runtime_error("struck alone");
      MPI_Barrier(comm.raw());
    };
    comm.together([&] { comm.callLibrary(library, 0.1); });
    return ExitStatus::converged;
  });
  MPI_Finalize();
  return static_cast<int>(status);
}
