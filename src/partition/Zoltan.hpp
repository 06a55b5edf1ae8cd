// Graph partitioning by Zoltan2. This header keeps Zoltan2's out of its users.
#pragma once

#include <vector>

#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// Collective. The part of each local vertex of a symmetric graph without loops. Vertices are numbered rank by rank,
/// and `graph` lists neighbours by these global numbers.
std::vector<int> zoltanParts(const Comm& comm, const Graph& graph, int parts);

}  // namespace RFDDES
