#include "support/Parallel.hpp"

#include <Kokkos_Core.hpp>
#include <cmath>
#include <exception>
#include <vector>

#include "support/Cutting.hpp"
#include "support/Pulse.hpp"

namespace RFDDES {
namespace {

thread_local bool inBody = false;

}  // namespace

int threadCount() {
  return Kokkos::DefaultHostExecutionSpace().concurrency();
}

bool inParallelFor() {
  return inBody;
}

void parallelFor(const char* label, int count, const std::function<void(int)>& body) {
  if (inBody || count == 1) {
    const Cutting cutting(count == 1 && sumsAreCut());
    for (int j = 0; j < count; ++j) body(j);
    return;
  }
  // Kokkos' dynamic schedule starts each thread on a range of its own. Taking the next index from one counter keeps
  // the order, so that a caller can put its longest pieces first.
  using Policy = Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace>;
  std::vector<std::exception_ptr> failures(count);
  int next = 0;
  // A single thread leaves the loop for a pulse. Several would have to wait for each other to do so.
  const int threads = std::min(count, threadCount());
  while (next < count) {
    Kokkos::parallel_for(label, Policy(0, threads).set_chunk_size(1), [&](int /*thread*/) {
      const Cutting cutting(false);
      inBody = true;
      for (int j = 0; (j = Kokkos::atomic_fetch_add(&next, 1)) < count;) {
        try {
          body(j);
        } catch (...) {
          failures[j] = std::current_exception();
        }
        if (threads == 1 && Pulse::due()) break;
      }
      inBody = false;
    });
    Kokkos::DefaultHostExecutionSpace().fence();
    pulse();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

Strips::Strips(int rows, double workPerRow, int unit) : rows_(rows), height_(rows) {
  constexpr double leastWork = 2e4;  // About ten microseconds, several times the cost of waking a thread.
  constexpr double mostStrips = 64;
  if (rows <= unit || rows * workPerRow < 2 * leastWork || !sumsAreCut()) return;
  height_ = unit * static_cast<int>(std::ceil(std::max(leastWork / workPerRow, rows / mostStrips) / unit));
  count_ = (rows - 1) / height_ + 1;
}

}  // namespace RFDDES
