// The lightest set of vertices that separates two others, by a maximum flow (Dinitz, Soviet Math. Dokl. 11, 1970).
#pragma once

#include <vector>

#include "symbolic/Ordering.hpp"

namespace RFDDES {

/// A vertex whose anchor is `left` or `right` ends on that side or in the separator; one whose anchor is `between` is
/// free. Of the lightest separators, this returns the one nearest to either set of anchors, whichever leaves the weight
/// on the left nearer to `leftWeight`.
std::vector<Side> minimumVertexCut(const Graph& graph, const std::vector<int>& weights,
                                   const std::vector<Side>& anchors, double leftWeight);

}  // namespace RFDDES
