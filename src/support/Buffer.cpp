#include "support/Buffer.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <new>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace RFDDES {
namespace {

constexpr std::size_t hugePage = std::size_t{2} << 20U;
constexpr std::align_val_t cacheLine{64};

/// Linux aligns a mapping to huge pages if its length is a multiple of them.
std::size_t mappedLength(std::size_t bytes) {
  return (bytes + hugePage - 1) / hugePage * hugePage;
}

}  // namespace

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 4096;
  if (bytes >= 2 * hugePage && std::align(page, page, data, bytes) != nullptr) {
    madvise(data, bytes - bytes % page, MADV_HUGEPAGE);
  }
#endif
}

void dropPages(void* data, std::size_t bytes) {
  static const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  if (std::align(page, page, data, bytes) == nullptr) return;
#ifdef MADV_NOHUGEPAGE
  // Otherwise the kernel might fill the gap again, to make a huge page of it and its neighbours.
  madvise(data, bytes - bytes % page, MADV_NOHUGEPAGE);
#endif
  madvise(data, bytes - bytes % page, MADV_DONTNEED);
}

void returnFreePages() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void* allocateAligned(std::size_t bytes) {
  void* data = nullptr;
  if (bytes >= smallestMapping) {
    bytes = mappedLength(bytes);
    data = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (data == MAP_FAILED) throw std::bad_alloc();
  } else {
    data = ::operator new(bytes, cacheLine);
  }
  adviseHugePages(data, bytes);
  return data;
}

void Release::operator()(void* data) const {
  if (bytes >= smallestMapping) return void(munmap(data, mappedLength(bytes)));
  ::operator delete(data, cacheLine);
}

}  // namespace RFDDES
