// Fill-reducing orders for partial factorisations. A graph beyond the integers of the libraries is a TooLargeError.
#pragma once

#include <vector>

#include "kernels/Sparse.hpp"

namespace RFDDES {

/// Nested dissection of the first `count` vertices, by METIS, one thread at a time. Entry i of the result is the
/// vertex to eliminate i-th. `weights`, if not empty, says how many unknowns each vertex stands for.
std::vector<int> nestedDissection(const Graph& graph, int count, std::vector<int> weights = {});

/// The entries of the factor if all vertices are eliminated in this order.
Offset factorEntriesOf(const Graph& graph, const std::vector<int>& order);

/// An order of all vertices that eliminates the first `eliminated` cheaply and leaves the others in place. It tries
/// constrained minimum degree, and nested dissection too where the factorisations would cost more than finding it.
std::vector<int> subdomainOrder(const Graph& graph, int eliminated);

/// The same for a graph together with cliques, each of which stands for a dense block.
std::vector<int> interfaceOrder(const Graph& graph, const std::vector<std::vector<int>>& cliques, int eliminated);

/// The graph with each clique's first vertex joined to the others, which makes the same fill as the whole clique.
Graph withCliques(const Graph& graph, const std::vector<std::vector<int>>& cliques);

}  // namespace RFDDES
