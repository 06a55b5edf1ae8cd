#include "cli/Platform.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <new>
#include <system_error>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "support/Buffer.hpp"
#include "support/Exported.hpp"
#include "support/MpiStart.hpp"

#ifndef __SANITIZE_ADDRESS__
// The C library maps a large array apart from the heap, where the advice of tuneAllocator() does not reach it.
void* operator new(std::size_t bytes) {
  void* data = std::malloc(std::max<std::size_t>(bytes, 1));
  if (data == nullptr) throw std::bad_alloc();
  if (bytes >= RFDDES::smallestMapping) RFDDES::adviseHugePages(data, bytes);
  return data;
}

void operator delete(void* data) noexcept {
  std::free(data);
}

void operator delete(void* data, std::size_t /*bytes*/) noexcept {
  std::free(data);
}
#endif

namespace RFDDES {
namespace {

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool isSet(const char* name) {
  return std::getenv(name) != nullptr;
}

bool hasOwnOpenMpiSettings() {
  std::error_code unreadable;
  return isSet("OMPI_MCA_mtl") || isSet("OMPI_MCA_mca_base_param_files") || isSet("OMPI_MCA_mca_param_files") ||
         isSet("OMPI_MCA_mca_base_param_file_prefix") || isSet("OMPI_MCA_mca_base_envar_file_prefix") ||
         std::filesystem::exists(environment("HOME") + "/.openmpi/mca-params.conf", unreadable);
}

bool hasFabricAdapter() {
  for (const char* kind : {"/sys/class/infiniband", "/sys/class/cxi"}) {
    std::error_code absent;
    if (!std::filesystem::is_empty(kind, absent) && !absent) return true;
  }
  return false;
}

/// The best kernels of OpenBLAS for this processor; empty if it lacks AVX2.
std::string fittingCoreType() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512vl")) return "SkylakeX";
  if (__builtin_cpu_supports("avx2")) return "Haswell";
#endif
  return {};
}

}  // namespace

void shortenMpiStart() {
  if (hasOwnOpenMpiSettings() || hasFabricAdapter()) return;
  const bool oneMachine =
      isSet("OMPI_COMM_WORLD_SIZE") && environment("OMPI_COMM_WORLD_SIZE") == environment("OMPI_COMM_WORLD_LOCAL_SIZE");
  constexpr int keepExisting = 0;
  // Without a fabric, ob1 is the layer that the search would end with.
  if (!isLaunched() || oneMachine) ::setenv("OMPI_MCA_pml", "ob1", keepExisting);
}

void ignoreWriteSignals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void tuneAllocator() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__)
  // Address space only: a page costs memory once it is touched. Under a limit on that, the defaults are safer.
  constexpr int reserve = 1 << 30;
  constexpr int largestThreshold = 32 << 20;
  rlimit addressSpace{};
  if (::getrlimit(RLIMIT_AS, &addressSpace) != 0 || addressSpace.rlim_cur != RLIM_INFINITY) return;
  ::mallopt(M_MMAP_THRESHOLD, largestThreshold);
  ::mallopt(M_TRIM_THRESHOLD, -1);
  ::mallopt(M_TOP_PAD, reserve);
  char* const before = static_cast<char*>(::sbrk(0));
  void* volatile growth = std::malloc(largestThreshold / 2);
  void* volatile room = std::malloc(reserve - largestThreshold);
  // A block that stays at the far end keeps malloc_trim() from giving up the addresses, and the advice with them.
  [[maybe_unused]] static void* volatile const anchor = std::malloc(largestThreshold / 2);
  std::free(room);
  std::free(growth);
  ::madvise(before, static_cast<char*>(::sbrk(0)) - before, MADV_HUGEPAGE);
  ::mallopt(M_TOP_PAD, largestThreshold);
#endif
}

void checkScratchFolder(const std::string& folder) {
  int file = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
  // Not every file system has files without a name.
  if (file < 0 && (errno == EOPNOTSUPP || errno == EISDIR)) {
    std::string name = folder + "/.rfddes-XXXXXX";
    file = ::mkstemp(name.data());
    if (file >= 0) ::unlink(name.c_str());
  }
  if (file < 0) {
    const std::string cause = std::generic_category().message(errno);
    throw InputError(folder + ": the scratch folder cannot be used: " + cause +
                     ". Name a folder that exists and can be written, with --scratch.");
  }
  ::close(file);
}

std::string slowBlasHint() {
  // The BLAS is chosen when the program is loaded, and need not be OpenBLAS.
  const auto coreName = exported<char*()>("openblas_get_corename");
  const std::string fitting = fittingCoreType();
  if (coreName == nullptr || fitting.empty() || lowerCase(coreName()) != "prescott") return {};
  return "OpenBLAS is running its SSE3 kernels, which are several times slower than this processor allows. Set "
         "OPENBLAS_CORETYPE=" +
         fitting + " in the environment.";
}

long long peakMemoryBytes(MPI_Comm comm) {
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  long long bytes = 1024LL * usage.ru_maxrss;
  MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_LONG_LONG, MPI_MAX, comm);
  return bytes;
}

}  // namespace RFDDES
