// Keeps the leaks of MPI itself out of LeakSanitizer's reports. ctest preloads it in a build with the sanitizers.
//
// MPI is built without frame pointers, so the fast unwinder records only the function that allocates. The slow one
// would record enough for a suppression, but makes the tests several times as long.
#include <dlfcn.h>

#include "support/Exported.hpp"

namespace {

/// A process without the sanitizers, such as an interpreter, lacks the function.
void tellSanitizer(const char* name) {
  if (auto* function = RFDDES::exported<void()>(name)) function();
}

template <class... Arguments>
int callUnchecked(const char* name, Arguments... arguments) {
  tellSanitizer("__lsan_disable");
  const int status = reinterpret_cast<int (*)(Arguments...)>(::dlsym(RTLD_NEXT, name))(arguments...);
  tellSanitizer("__lsan_enable");
  return status;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {

int MPI_Init(int* argc, char*** argv) {
  return callUnchecked("MPI_Init", argc, argv);
}

int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  return callUnchecked("MPI_Init_thread", argc, argv, required, provided);
}

/// What Fortran's MPI_Init calls.
int PMPI_Init(int* argc, char*** argv) {
  return callUnchecked("PMPI_Init", argc, argv);
}

/// The threads that MPI starts leak too. LibraryLeaks.supp can name their libraries only while those are loaded.
int dlclose(void* /*handle*/) noexcept {
  return 0;
}
}
// NOLINTEND(readability-identifier-naming)
