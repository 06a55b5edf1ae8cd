// Triangular solves with many right-hand sides at once, vectorised across the right-hand sides.
#pragma once

#include "kernels/Dense.hpp"
#include "kernels/Simd.hpp"
#include "symbolic/FrontTree.hpp"

namespace RFDDES {

enum class Direction { forward, backward };

/// Applies L^-1 (forward) or L'^-1 D^-1 (backward) to the rows [eliminated; kept]. `factor` holds the slabs
/// of L with D^-1 on the diagonal. See PartialFactor for complex blocks.
template <class T>
void sweep(const FrontTree& tree, const T* factor, Direction direction, const View& eliminated, const View& kept,
           int lanes = widestLanes());

}  // namespace RFDDES
