// A light separator of a graph on one rank.
//
// It is grown in a coarsened graph, and improved in each finer one by moving its vertices to one side at a time
// (Hendrickson and Rothberg, SIAM J. Sci. Comput. 20, 1998). On a grid with a star for a stencil, the lightest
// separators run diagonally, which coarsening hides. There the fronts of a breadth-first search serve instead (George
// and Liu, SIAM J. Numer. Anal. 15, 1978).
#pragma once

#include <optional>
#include <vector>

#include "kernels/Sparse.hpp"
#include "symbolic/VertexCut.hpp"

namespace RFDDES {

/// Ascends with the time and memory of a solve, if sides of these weights go to different ranks. Both go with the
/// fuller side, and the part that depends on the separator, about a quarter, grows with its weight.
double costBetweenRanks(double left, double right, double between, double leftShare);

/// For a symmetric graph without loops, and positive weights. With several `tries` it goes on from the best of so many
/// on a coarse graph, and ends with a minimum cut. A `leftShare` of the weight says that the sides go to different
/// ranks; otherwise either may have up to 0.6. The result depends on the arguments alone.
std::vector<Side> vertexSeparator(const Graph& graph, const std::vector<int>& weights, int tries,
                                  std::optional<double> leftShare = std::nullopt);

}  // namespace RFDDES
