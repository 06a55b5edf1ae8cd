// Finds the nodes of the mesh in a pencil: the groups of unknowns with one pattern. A solid has three unknowns at each,
// so the graph of its nodes has a ninth of the edges.
#pragma once

#include <vector>

#include "problem/RowPencil.hpp"

namespace RFDDES {

/// The nodes are numbered rank by rank. Two are neighbours if any of their unknowns are.
struct Nodes {
  Graph graph;             ///< Of this rank's nodes, with global numbers as columns.
  std::vector<int> sizes;  ///< Their unknowns.
  std::vector<int> ofRow;  ///< The node of each row and ghost, or -1.
};

/// Collective. `graph` is the adjacency of the pencil. The rows and ghosts marked in `aside` are left out.
Nodes findNodes(const RowPencil& pencil, const Graph& graph, const std::vector<int>& aside);

}  // namespace RFDDES
