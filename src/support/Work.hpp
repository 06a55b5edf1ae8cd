// Counts the floating-point operations of this process, for the report and the cost model.
#pragma once

#include <atomic>

namespace RFDDES {

inline std::atomic<long long>& flopCounter() {
  static std::atomic<long long> counter{0};
  return counter;
}

inline void countFlops(double flops) {
  flopCounter().fetch_add(static_cast<long long>(flops), std::memory_order_relaxed);
}

}  // namespace RFDDES
