// Refuses what the integers of a library cannot count.
#pragma once

#include <limits>

#include "RFDDES_Errors.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// Throws TooLargeError if `library` would have to count more `things` than its type Index can.
template <class Index>
void checkIndexRange(long long count, const char* things, const char* library, const char* remedy) {
  constexpr auto most = std::numeric_limits<Index>::max();
  if (count <= most) return;
  throw TooLargeError(text(library, " would have to count ", count, " ", things, ", but its ", 8 * sizeof(Index),
                           "-bit integers end at ", most, ". ", remedy));
}

}  // namespace RFDDES
