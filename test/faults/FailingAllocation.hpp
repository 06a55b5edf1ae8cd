// Makes one large allocation fail. This program replaces operator new to do so, which the sanitizers allow.
#pragma once

#include <cstddef>

namespace RFDDES::Test {

/// While it lives, the allocation with this number, from 0, among those of at least `leastBytes` throws
/// std::bad_alloc. A negative number fails none. Inside Comm::callLibrary() the next one fails instead, because the
/// library would leave the other ranks waiting.
class FailingAllocation {
 public:
  FailingAllocation(std::size_t leastBytes, long long number);
  FailingAllocation(const FailingAllocation&) = delete;
  FailingAllocation& operator=(const FailingAllocation&) = delete;
  ~FailingAllocation();

  /// The large allocations so far.
  [[nodiscard]] static long long seen();
  [[nodiscard]] static bool struck();
};

}  // namespace RFDDES::Test
