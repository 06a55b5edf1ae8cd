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

/// The operations that take as long as reading a byte from a solid-state disk, or partly from the system's cache.
constexpr double flopsEachByte = 50;

inline std::atomic<long long>& bytesReadCounter() {
  static std::atomic<long long> counter{0};
  return counter;
}

/// Both kinds of work so far, in operations.
inline double workDone() {
  return static_cast<double>(flopCounter()) + flopsEachByte * static_cast<double>(bytesReadCounter());
}

}  // namespace RFDDES
