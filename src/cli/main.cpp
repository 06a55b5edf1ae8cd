// The program rfddes; doc/program.md describes it.
#include <mpi.h>

#include <string>
#include <vector>

#include "cli/Commands.hpp"
#include "cli/Options.hpp"
#include "cli/Outcome.hpp"
#include "cli/Platform.hpp"
#include "cli/Runtime.hpp"

int main(int argc, char** argv) {
  using namespace RFDDES;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  tuneAllocator();
  shortenMpiStart();
  const Runtime runtime(argv[0]);
  ignoreWriteSignals();

  constexpr double patienceSeconds = 5;
  const auto work = [&] { return runCommand(parseOptions(arguments), MPI_COMM_WORLD); };
  return static_cast<int>(runToCommonEnd(MPI_COMM_WORLD, patienceSeconds, work));
}
