#include "support/BlasWorkspace.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <chrono>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "support/Exported.hpp"
#include "support/Failure.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// OpenBLAS's BUFFER_SIZE on x86-64, and room for the pages that it adds.
constexpr std::size_t workspaceBytes = (128 + 1) << 20;

auto* allocator() {
  return exported<void*(int)>("blas_memory_alloc");
}

/// Not 0 while OpenBLAS has threads of its own, which it starts when it is loaded.
int* threadsFlag() {
  return exported<int>("blas_server_avail");
}

bool hasBlasThreads() {
  return threadsFlag() != nullptr && *threadsFlag() != 0;
}

}  // namespace

bool isAddressSpaceLimited() {
  const auto isLimited = [](int resource) {
    rlimit limit{};
    return ::getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  };
  return isLimited(RLIMIT_AS) || isLimited(RLIMIT_DATA);
}

bool hasRoomForBlas() {
  if (allocator() == nullptr) return true;
  void* room = ::mmap(nullptr, workspaceBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return room != MAP_FAILED && ::munmap(room, workspaceBytes) == 0;
}

void requireRoomForBlas() {
  // OpenBLAS's own threads map theirs as soon as they run, and cannot be asked whether they have.
  static std::once_flag waited;
  if (isAddressSpaceLimited() && hasBlasThreads()) {
    std::call_once(waited, [] { std::this_thread::sleep_for(std::chrono::milliseconds(200)); });
  }
  if (hasRoomForBlas()) return;
  if (!hasBlasThreads()) throw OutOfMemory(noRoomForBlas);
  // It would wait for them at exit, and one that has found no room never ends.
  std::atexit([] { *threadsFlag() = 0; });
  throw OutOfMemory(text(noRoomForBlas, " Or set OPENBLAS_NUM_THREADS=1."));
}

void reserveBlasWorkspace(int threads) {
  static std::mutex mutex;
  static int reserved = 0;
  const std::lock_guard lock(mutex);
  if (threads <= reserved || allocator() == nullptr) return;
  // It maps another only while all that it has are in use.
  std::vector<std::unique_ptr<void, void (*)(void*)>> inUse;
  while (length(inUse) < threads) {
    if (length(inUse) >= reserved) requireRoomForBlas();
    inUse.emplace_back(allocator()(0), exported<void(void*)>("blas_memory_free"));
    reserved = std::max(reserved, length(inUse));
  }
}

}  // namespace RFDDES
