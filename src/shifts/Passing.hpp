// When the owner of the shifts keeps no factor of a count.
#pragma once

#include <algorithm>

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// That spares time on large pencils, and memory where it is short. It is the same on all ranks.
inline bool countsInPassing(const Pencil& pencil) {
  constexpr double large = 32 << 20;
  constexpr double plentiful = 4;  // Two factors, and as much again for fronts and vectors.
  const double bytesOnEachRank = pencil.factorBytes / pencil.comm.size();
  return pencil.store && bytesOnEachRank > std::min(large, pencil.store->room() / plentiful);
}

}  // namespace RFDDES
