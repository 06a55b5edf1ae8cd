#include "symbolic/SchurOrder.hpp"

#include <array>

#include "support/Numbers.hpp"
#include "symbolic/FrontTree.hpp"
#include "symbolic/Ordering.hpp"

namespace RFDDES {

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
  std::vector<int> order = postordered(graph, nestedDissection(graph, onRoot), onRoot);
  const FrontTree tree(relabelled(graph, order), onRoot);
  return {std::move(order), comm.max(static_cast<double>(tree.factorEntries())), comm.max(tree.flops())};
}

}  // namespace RFDDES
