// What the program does under a limit on its address space, before any library is initialised. By then OpenBLAS would
// have started a thread for each core. The solver uses none of them, and each takes a workspace or spins for lack of
// it.
#include <malloc.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "cli/Outcome.hpp"
#include "support/BlasWorkspace.hpp"

namespace RFDDES {
namespace {

/// The C library has yet to take over the environment, and would undo setenv(). Returns if there is no need or no way.
void restartWithOneBlasThread(char** arguments, char** environment) {
  constexpr std::string_view setting = "OPENBLAS_NUM_THREADS=1";
  char** end = environment;
  while (*end != nullptr) ++end;
  if (end != environment && *environment == setting) return;
  // The first entry of a name counts. The list ends with a null.
  auto** extended = static_cast<char**>(std::calloc(end - environment + 2, sizeof(char*)));
  if (extended == nullptr) return;
  extended[0] = const_cast<char*>(setting.data());
  std::copy(environment, end, extended + 1);
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  ::execve(reinterpret_cast<const char*>(::getauxval(AT_EXECFN)), arguments, extended);
  std::free(extended);
}

/// Without that room no solve could run, and MPI_Init would fail without naming the cause. This runs before the
/// libraries are initialised and again after, since an OpenBLAS on OpenMP takes a workspace of its own then.
[[gnu::constructor]] void exitWithoutRoomForBlas() {
  if (!isAddressSpaceLimited() || hasRoomForBlas()) return;
  ::dprintf(STDERR_FILENO, "rfddes: error: %s\n", noRoomForBlas);
  ::_exit(static_cast<int>(ExitStatus::failed));
}

void fitUnderLimit(int /*count*/, char** arguments, char** environment) {
  if (!isAddressSpaceLimited()) return;
  exitWithoutRoomForBlas();
  restartWithOneBlasThread(arguments, environment);
  // Each further arena, for a thread of MPI or of the console, would take 64 MiB of the address space.
  ::mallopt(M_ARENA_MAX, 1);
}

[[gnu::used, gnu::section(".preinit_array")]] const auto beforeAllLibraries = &fitUnderLimit;

}  // namespace
}  // namespace RFDDES
