// A separator between two groups of ranks. Zoltan2 cuts the edges of a coarsened graph, and a minimum vertex cut in a
// band around that cut thins it: on quadratic elements, either side of an edge cut is about twice as thick as it need
// be.
#pragma once

#include <vector>

#include "symbolic/Separator.hpp"
#include "symbolic/SpreadGraph.hpp"

namespace RFDDES {

/// Collective over two ranks or more. The side of each vertex of this rank, with about `leftShare` of the weight on the
/// left.
std::vector<Side> bisect(const SpreadGraph& spread, const std::vector<int>& weights, double leftShare);

}  // namespace RFDDES
