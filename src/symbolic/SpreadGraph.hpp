// A symmetric graph without loops, whose vertices are spread over the ranks and numbered rank by rank.
#pragma once

#include <vector>

#include "kernels/Exchange.hpp"
#include "kernels/Sparse.hpp"

namespace RFDDES {

struct SpreadGraph {
  /// Collective. Takes this rank's vertices, with global numbers as columns.
  SpreadGraph(Comm communicator, Graph rows);

  Comm comm;
  std::vector<int> offsets;
  Graph graph;  ///< Columns number the vertices of this rank, then the ghosts.
  Exchange halo;
};

}  // namespace RFDDES
