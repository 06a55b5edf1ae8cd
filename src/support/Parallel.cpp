#include "support/Parallel.hpp"

#include <Kokkos_Core.hpp>
#include <exception>
#include <vector>

namespace RFDDES {

void forEachSubdomain(const char* label, int count, const std::function<void(int)>& body) {
  using Policy = Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace, Kokkos::Schedule<Kokkos::Dynamic>>;
  std::vector<std::exception_ptr> failures(count);
  Kokkos::parallel_for(label, Policy(0, count, Kokkos::ChunkSize(1)), [&](int j) {
    try {
      body(j);
    } catch (...) {
      failures[j] = std::current_exception();
    }
  });
  Kokkos::DefaultHostExecutionSpace().fence();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace RFDDES
