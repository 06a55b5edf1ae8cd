// Fill-reducing orders on one rank. A graph beyond the integers of the libraries is a TooLargeError.
//
// `weights`, if not empty, says how many unknowns each vertex stands for. Entry i of an order is the vertex to
// eliminate i-th. METIS runs on one thread at a time.
#pragma once

#include <vector>

#include "kernels/Sparse.hpp"

namespace RFDDES {

/// Nested dissection of the first `count` vertices, by METIS.
std::vector<int> nestedDissection(const Graph& graph, int count, const std::vector<int>& weights = {});

/// An order of all vertices that eliminates the first `eliminated` cheaply and leaves the others in place. It is
/// that of constrained minimum degree, within the separators that save more in factorisations than they take to find.
std::vector<int> subdomainOrder(const Graph& graph, int eliminated, const std::vector<int>& weights = {});

/// Rearranges the first `eliminated` entries of an order so that every subtree of the elimination tree is consecutive,
/// as a FrontTree needs it. That changes no fill.
std::vector<int> postordered(const Graph& graph, std::vector<int> order, int eliminated);

/// The graph with vertex order[i] as vertex i.
Graph relabelled(const Graph& graph, const std::vector<int>& order);

/// The graph with each clique's first vertex joined to the others, which makes the same fill as the whole clique.
Graph withCliques(const Graph& graph, const std::vector<std::vector<int>>& cliques);

}  // namespace RFDDES
