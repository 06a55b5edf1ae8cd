#include "faults/FailingAllocation.hpp"

#include <dlfcn.h>
#include <execinfo.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <new>

namespace RFDDES::Test {
namespace {

constexpr std::size_t never = std::numeric_limits<std::size_t>::max();
std::atomic<std::size_t> threshold{never};
std::atomic<long long> victim{-1};
std::atomic<long long> counted{0};
std::atomic<bool> hasStruck{false};

bool insideLibraryCall() {
  std::array<void*, 64> frames{};
  const int depth = backtrace(frames.data(), frames.size());
  return std::any_of(frames.begin(), frames.begin() + depth, [](void* frame) {
    Dl_info place{};
    return dladdr(frame, &place) != 0 && place.dli_sname != nullptr &&
           std::strstr(place.dli_sname, "callLibrary") != nullptr;
  });
}

void* allocate(std::size_t bytes, std::align_val_t alignment = std::align_val_t{alignof(std::max_align_t)}) noexcept {
  void* data = nullptr;
  const std::size_t boundary = std::max(static_cast<std::size_t>(alignment), sizeof(void*));
  return posix_memalign(&data, boundary, std::max<std::size_t>(bytes, 1)) == 0 ? data : nullptr;
}

template <class... Alignment>
void* allocateOrThrow(std::size_t bytes, Alignment... alignment) {
  const bool due = bytes >= threshold && counted++ >= victim && victim >= 0 && !hasStruck;
  if (due && !insideLibraryCall() && !hasStruck.exchange(true)) throw std::bad_alloc();
  void* const data = allocate(bytes, alignment...);
  if (data == nullptr) throw std::bad_alloc();
  return data;
}

}  // namespace

FailingAllocation::FailingAllocation(std::size_t leastBytes, long long number) {
  counted = 0;
  hasStruck = false;
  victim = number;
  threshold = leastBytes;
}

FailingAllocation::~FailingAllocation() {
  threshold = never;
}

long long FailingAllocation::seen() {
  return counted;
}

bool FailingAllocation::struck() {
  return hasStruck;
}

}  // namespace RFDDES::Test

// Every form is replaced, lest a sanitizer pair one of its own with one of these. Those that do not throw never fail:
// their callers can do without the memory.
using RFDDES::Test::allocate;
using RFDDES::Test::allocateOrThrow;
using std::align_val_t;
using std::nothrow_t;
using std::size_t;

// clang-format off
void* operator new(size_t bytes) { return allocateOrThrow(bytes); }
void* operator new[](size_t bytes) { return allocateOrThrow(bytes); }
void* operator new(size_t bytes, align_val_t alignment) { return allocateOrThrow(bytes, alignment); }
void* operator new[](size_t bytes, align_val_t alignment) { return allocateOrThrow(bytes, alignment); }
void* operator new(size_t bytes, const nothrow_t&) noexcept { return allocate(bytes); }
void* operator new[](size_t bytes, const nothrow_t&) noexcept { return allocate(bytes); }
void* operator new(size_t bytes, align_val_t alignment, const nothrow_t&) noexcept { return allocate(bytes, alignment); }
void* operator new[](size_t bytes, align_val_t alignment, const nothrow_t&) noexcept { return allocate(bytes, alignment); }
void operator delete(void* data) noexcept { std::free(data); }
void operator delete[](void* data) noexcept { std::free(data); }
void operator delete(void* data, size_t) noexcept { std::free(data); }
void operator delete[](void* data, size_t) noexcept { std::free(data); }
void operator delete(void* data, align_val_t) noexcept { std::free(data); }
void operator delete[](void* data, align_val_t) noexcept { std::free(data); }
void operator delete(void* data, size_t, align_val_t) noexcept { std::free(data); }
void operator delete[](void* data, size_t, align_val_t) noexcept { std::free(data); }
// clang-format on
