// Runs independent work on the subdomains of one rank, on the threads of Kokkos' host execution space.
#pragma once

#include <functional>

namespace RFDDES {

/// Calls body(0), ..., body(count - 1) in any order. The body must not communicate. An exception from it is thrown
/// here once all calls have ended.
void forEachSubdomain(const char* label, int count, const std::function<void(int)>& body);

}  // namespace RFDDES
