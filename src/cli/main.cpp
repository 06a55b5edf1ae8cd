// The program rfddes; doc/program.md describes it.
#include <mpi.h>

#include <Tpetra_Core.hpp>
#include <string>
#include <vector>

#include "cli/Commands.hpp"
#include "cli/Options.hpp"
#include "cli/Outcome.hpp"
#include "cli/Platform.hpp"

int main(int argc, char** argv) {
  using namespace RFDDES;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  tuneAllocator();
  shortenMpiStart();
  // Kokkos would answer --help itself, so it sees the name of the program only.
  int nameOnly = 1;
  std::vector<char*> name{argv[0], nullptr};
  char** nameAddress = name.data();
  const Tpetra::ScopeGuard mpiAndKokkos(&nameOnly, &nameAddress);
  ignoreWriteSignals();

  constexpr double patienceSeconds = 5;
  const auto work = [&] { return runCommand(parseOptions(arguments), MPI_COMM_WORLD); };
  return static_cast<int>(runToCommonEnd(MPI_COMM_WORLD, patienceSeconds, work));
}
