// Graph partitioning by Zoltan2. This header keeps Zoltan2's out of its users.
#pragma once

#include <vector>

#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// Collective. The half, 0 or 1, of each local vertex of a symmetric graph without loops, with about `firstShare` of
/// the weight in the first. Vertices are numbered rank by rank, and `graph` lists neighbours by these global numbers.
/// Its values say what cutting each edge costs.
std::vector<int> zoltanHalves(const Comm& comm, const Sparse& graph, const std::vector<int>& weights,
                              double firstShare);

}  // namespace RFDDES
