#include "factor/SchurOrder.hpp"

#include <array>

#include "factor/FrontTree.hpp"
#include "factor/Ordering.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Collective. The graph and its order are on rank 0.
SchurOrder withCosts(const Comm& comm, const Graph& graph, const std::vector<int>& order) {
  SchurOrder result{postordered(graph, order, graph.rows())};
  const FrontTree tree(relabelled(graph, result.order), graph.rows());
  result.factorEntries = comm.max(static_cast<double>(tree.factorEntries()));
  result.factorFlops = comm.max(tree.flops());
  return result;
}

}  // namespace

bool isNearlyFull(const Comm& comm, int size, std::size_t entries) {
  constexpr double fourFifthsOfATriangle = 0.4;
  return static_cast<double>(comm.total(static_cast<long long>(entries))) > fourFifthsOfATriangle * size * size;
}

SchurOrder schurOrder(const Comm& comm, int size, const std::vector<int>& rows, const std::vector<int>& columns) {
  const int onRoot = comm.rank() == 0 ? size : 0;
  if (isNearlyFull(comm, size, rows.size())) {
    const FrontTree tree = FrontTree::full(size);
    return {sequence(onRoot), static_cast<double>(tree.factorEntries()), tree.flops()};
  }
  std::vector<std::array<int, 2>> edges;
  for (std::size_t k = 0; k < rows.size(); ++k) edges.push_back({rows[k], columns[k]});
  std::vector<Entry> entries;
  for (const auto& [i, j] : joined(comm.gather(std::move(edges))))
    entries.insert(entries.end(), {{i, j, 1}, {j, i, 1}});
  Sparse graph = fromEntries(onRoot, entries);
  canonicalise(graph);
  return withCosts(comm, graph, nestedDissection(graph, onRoot));
}

SchurOrder schurOrder(const Comm& comm, const std::vector<int>& unknowns, std::vector<std::array<int, 2>> turns) {
  turns = joined(comm.gather(std::move(turns)));
  const std::vector<int> order = orderBy(length(turns), [&](int v) { return turns[v]; });
  const std::vector<int> position = inverse(order);
  const auto cliques =
      mapped(comm.gather(unknowns), [&](const std::vector<int>& list) { return picked(position, list); });
  const Graph ordered = withCliques({std::vector<Offset>(order.size() + 1, 0), {}}, cliques);
  return withCosts(comm, relabelled(ordered, position), order);
}

}  // namespace RFDDES
