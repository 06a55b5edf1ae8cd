// Triangular solves with many right-hand sides at once, vectorised across the right-hand sides.
#pragma once

#include <functional>

#include "kernels/Dense.hpp"
#include "storage/Records.hpp"
#include "support/Numbers.hpp"
#include "support/Simd.hpp"
#include "symbolic/FrontTree.hpp"

namespace RFDDES {

/// Consecutive pieces of a factor in memory: the slabs of L, with D^-1 on the diagonal.
template <class T>
struct Stretch {
  const T* entries;
  int firstPiece;
  int endPiece;
};

/// Calls its argument on each stretch that a sweep is to take, in the order of the sweep.
template <class T>
using Stretches = std::function<void(const std::function<void(const Stretch<T>&)>&)>;

/// Applies L^-1 (forward) or L'^-1 D^-1 (backward) to the rows [eliminated; kept]. See PartialFactor for complex
/// blocks. If the matrix `isHermitian`, L' is the adjoint.
template <class T>
void sweep(const FrontTree& tree, const Stretches<T>& stretches, Direction direction,
           const ViewOf<RealOf<T>>& eliminated, const ViewOf<RealOf<T>>& kept, bool isHermitian = false,
           int lanes = widestLanes());

/// The same for a factor that is all in memory.
template <class T>
void sweep(const FrontTree& tree, const T* factor, Direction direction, const ViewOf<RealOf<T>>& eliminated,
           const ViewOf<RealOf<T>>& kept, int lanes = widestLanes()) {
  const Stretches<T> whole = [&](const auto& visit) { visit({factor, 0, length(tree.pieces()) - 1}); };
  sweep(tree, whole, direction, eliminated, kept, false, lanes);
}

}  // namespace RFDDES
