// Graph partitioning by Zoltan2. This header keeps Zoltan2's out of its users.
#pragma once

#include <vector>

#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// PT-Scotch, or Zoltan's hypergraph partitioner, which every Zoltan2 has.
enum class Partitioner { scotch, phg };

/// Those that this Zoltan2 has, the best first.
std::vector<Partitioner> partitioners();

/// Collective. The half, 0 or 1, of each local vertex of a symmetric graph without loops, with about `firstShare` of
/// the weight in the first. Vertices are numbered rank by rank, and `graph` lists neighbours by these global numbers.
/// Its values say what cutting each edge costs. PHG ignores them, and counts the vertices next to the cut.
std::vector<int> zoltanHalves(const Comm& comm, const Sparse& graph, const std::vector<int>& weights, double firstShare,
                              Partitioner partitioner = partitioners().front());

}  // namespace RFDDES
