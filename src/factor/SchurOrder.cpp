#include "factor/SchurOrder.hpp"

#include <array>

#include "factor/Ordering.hpp"

namespace RFDDES {

bool isNearlyFull(const Comm& comm, int size, std::size_t entries) {
  constexpr double fourFifthsOfATriangle = 0.4;
  return static_cast<double>(comm.total(static_cast<long long>(entries))) > fourFifthsOfATriangle * size * size;
}

SchurOrder schurOrder(const Comm& comm, int size, const std::vector<int>& rows, const std::vector<int>& columns) {
  if (isNearlyFull(comm, size, rows.size())) return {sequence(comm.rank() == 0 ? size : 0), size * (size + 1.0) / 2};
  std::vector<std::vector<std::array<int, 2>>> edges(comm.size());
  for (std::size_t k = 0; k < rows.size(); ++k) edges[0].push_back({rows[k], columns[k]});
  edges = comm.exchange(std::move(edges));
  SchurOrder result;
  if (comm.rank() == 0) {
    std::vector<Entry> entries;
    for (const auto& list : edges) {
      for (const auto& [i, j] : list) entries.insert(entries.end(), {{i, j, 1}, {j, i, 1}});
    }
    Sparse graph = fromEntries(size, entries);
    canonicalise(graph);
    result.order = nestedDissection(graph, size);
    result.factorEntries = static_cast<double>(factorEntriesOf(graph, result.order));
  }
  result.factorEntries = comm.max(result.factorEntries);
  return result;
}

}  // namespace RFDDES
