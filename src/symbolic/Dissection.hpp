// Builds the separator tree of a distributed graph. The ranks halve the graph and themselves until each has a piece of
// its own, which it dissects alone.
#pragma once

#include <vector>

#include "symbolic/SeparatorTree.hpp"

namespace RFDDES {

/// Collective. The position of each of this rank's vertices in a tree with `parts` leaves. The vertices are numbered
/// rank by rank, and `graph` has these numbers as columns.
std::vector<Position> dissect(const Comm& comm, Graph graph, std::vector<int> weights, int parts);

}  // namespace RFDDES
