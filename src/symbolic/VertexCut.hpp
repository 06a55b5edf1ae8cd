// The lightest set of vertices that separates two others, by a maximum flow (Dinitz, Soviet Math. Dokl. 11, 1970).
#pragma once

#include <vector>

#include "kernels/Sparse.hpp"

namespace RFDDES {

enum class Side : unsigned char { left, right, between };

/// A vertex whose anchor is `left` or `right` ends on that side or in the separator; one whose anchor is `between` is
/// free. Of the lightest separators, this returns one that leaves about `leftWeight` on the left, with half of its own.
std::vector<Side> minimumVertexCut(const Graph& graph, const std::vector<int>& weights,
                                   const std::vector<Side>& anchors, double leftWeight);

}  // namespace RFDDES
