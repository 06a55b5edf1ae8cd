#include "support/Buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace RFDDES {

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 4096;
  constexpr std::size_t hugePage = std::size_t{2} << 20U;
  if (bytes >= hugePage && std::align(page, page, data, bytes) != nullptr) {
    madvise(data, bytes - bytes % page, MADV_HUGEPAGE);
  }
#endif
}

void* allocateAligned(std::size_t bytes) {
  constexpr std::size_t cacheLine = 64;
  void* data = nullptr;
  if (posix_memalign(&data, cacheLine, std::max(bytes, cacheLine)) != 0) throw std::bad_alloc();
  adviseHugePages(data, bytes);
  return data;
}

}  // namespace RFDDES
