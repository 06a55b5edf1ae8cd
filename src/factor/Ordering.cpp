#include "factor/Ordering.hpp"

#include <metis.h>
#include <trilinos_camd.h>

#include <algorithm>
#include <array>
#include <map>
#include <new>
#include <stdexcept>

#include "factor/FrontTree.hpp"
#include "support/HostState.hpp"
#include "support/IndexRange.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

Graph relabelled(const Graph& graph, const std::vector<int>& order) {
  const std::vector<int> position = inverse(order);
  Graph result;
  result.index.reserve(graph.index.size());
  for (const int vertex : order) {
    for (const int neighbour : graph[vertex]) result.index.push_back(position[neighbour]);
    result.endRow();
  }
  return result;
}

/// Appends the vertices that stay to an order of the eliminated ones.
std::vector<int> completed(std::vector<int> order, int size) {
  for (int vertex = length(order); vertex < size; ++vertex) order.push_back(vertex);
  return order;
}

/// Rearranges `order` so that every subtree of the elimination tree is consecutive. `ordered` is the graph in `order`.
std::vector<int> postordered(const Graph& ordered, std::vector<int> order, int eliminated) {
  const std::vector<int> parent = eliminationTree(ordered, eliminated);
  std::vector<int> descendants(eliminated + 1, 1);
  for (int v = 0; v < eliminated; ++v) descendants[parent[v]] += descendants[v];
  // From the roots down, each subtree takes the last free places in the range of its parent.
  std::vector<int> nextFree(eliminated + 1, eliminated - 1);
  const std::vector<int> before = order;
  for (int v = eliminated - 1; v >= 0; --v) {
    const int place = nextFree[parent[v]];
    nextFree[parent[v]] -= descendants[v];
    nextFree[v] = place - 1;
    order[place] = before[v];
  }
  return order;
}

std::vector<int> minimumDegree(const Graph& graph, int eliminated) {
  const int size = graph.rows();
  // It keeps the graph, a fifth more as elbow room, and eight lists of the vertices in one array.
  checkIndexRange<int>(graph.entries() + graph.entries() / 5 + Offset{8} * size, "words for the graph of a subdomain",
                       "CAMD", R"(Raise "Subdomains".)");
  const std::vector<int> start(graph.start.begin(), graph.start.end());
  std::vector<int> stage(size, 0);
  std::fill(stage.begin() + eliminated, stage.end(), 1);
  std::vector<int> order(size);
  const int status =
      trilinos_camd_order(size, start.data(), graph.index.data(), order.data(), nullptr, nullptr, stage.data());
  if (status == TRILINOS_CAMD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status < TRILINOS_CAMD_OK) {
    throw std::runtime_error(text("The minimum degree ordering of a subdomain with ", size, " unknowns failed."));
  }
  order.erase(std::remove_if(order.begin(), order.end(), [&](int v) { return v >= eliminated; }), order.end());
  return order;
}

}  // namespace

std::vector<int> nestedDissection(const Graph& graph, int count, std::vector<int> weights) {
  checkIndexRange<idx_t>(graph.start[count], "entries of a matrix to be ordered", "METIS",
                         "Build RFDDES on a METIS with 64-bit integers.");
  std::vector<idx_t> start{0};
  std::vector<idx_t> index;
  for (int v = 0; v < count; ++v) {
    for (const int neighbour : graph[v]) {
      if (neighbour < count && neighbour != v) index.push_back(neighbour);
    }
    start.push_back(static_cast<idx_t>(index.size()));
  }
  if (index.empty()) return sequence(count);
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_COMPRESS] = weights.empty() ? 1 : 0;
  std::vector<idx_t> vertexWeights(weights.begin(), weights.end());
  std::vector<idx_t> order(count);
  std::vector<idx_t> position(count);
  idx_t size = count;
  const HostStateGuard host;
  const int status = METIS_NodeND(&size, start.data(), index.data(), weights.empty() ? nullptr : vertexWeights.data(),
                                  options.data(), order.data(), position.data());
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) throw std::runtime_error(text("METIS could not order a graph with ", count, " vertices."));
  return {order.begin(), order.end()};
}

Offset factorEntriesOf(const Graph& graph, const std::vector<int>& order) {
  const int size = graph.rows();
  return FrontTree(relabelled(graph, postordered(relabelled(graph, order), order, size)), size).factorEntries();
}

std::vector<int> subdomainOrder(const Graph& graph, int eliminated) {
  if (graph.entries() == 0 || eliminated == 0) return sequence(graph.rows());
  const auto finish = [&](std::vector<int> order) {
    order = completed(std::move(order), graph.rows());
    order = postordered(relabelled(graph, order), order, eliminated);
    const double flops = FrontTree(relabelled(graph, order), eliminated).flops();
    return std::make_pair(flops, order);
  };
  // METIS takes as long per vertex as about 1e5 operations, and a solve factors the subdomain about ten times over.
  constexpr double worthDissecting = 6e4;
  auto best = finish(minimumDegree(graph, eliminated));
  if (best.first > worthDissecting * eliminated) best = std::min(best, finish(nestedDissection(graph, eliminated)));
  return best.second;
}

std::vector<int> interfaceOrder(const Graph& graph, const std::vector<std::vector<int>>& cliques, int eliminated) {
  // Vertices in the same cliques are ordered together, so METIS sees a graph with few vertices.
  std::vector<std::vector<int>> memberships(eliminated);
  for (int c = 0; c < length(cliques); ++c) {
    for (const int v : cliques[c]) {
      if (v < eliminated) memberships[v].push_back(c);
    }
  }
  std::map<std::vector<int>, int> groupOfCliques;
  std::vector<std::vector<int>> groups;
  std::vector<int> groupOf(eliminated);
  std::vector<std::vector<int>> groupsIn(cliques.size());
  for (int v = 0; v < eliminated; ++v) {
    const int fresh = length(groups);
    groupOf[v] = memberships[v].empty() ? fresh : groupOfCliques.emplace(memberships[v], fresh).first->second;
    if (groupOf[v] == fresh) {
      groups.emplace_back();
      for (const int c : memberships[v]) groupsIn[c].push_back(fresh);
    }
    groups[groupOf[v]].push_back(v);
  }

  Graph quotient;
  std::vector<int> weights;
  std::vector<int> seenBy(groups.size(), -1);
  for (int g = 0; g < length(groups); ++g) {
    const auto join = [&](int other) {
      if (std::exchange(seenBy[other], g) != g) quotient.index.push_back(other);
    };
    for (const int c : memberships[groups[g][0]]) std::for_each(groupsIn[c].begin(), groupsIn[c].end(), join);
    for (const int v : groups[g]) {
      for (const int neighbour : graph[v]) {
        if (neighbour < eliminated) join(groupOf[neighbour]);
      }
    }
    quotient.endRow();
    weights.push_back(length(groups[g]));
  }
  std::vector<int> order;
  for (const int g : nestedDissection(quotient, quotient.rows(), weights)) {
    order.insert(order.end(), groups[g].begin(), groups[g].end());
  }
  order = completed(std::move(order), graph.rows());

  const std::vector<int> position = inverse(order);
  std::vector<std::vector<int>> moved = cliques;
  for (std::vector<int>& clique : moved) {
    for (int& v : clique) v = position[v];
  }
  return postordered(withCliques(relabelled(graph, order), moved), order, eliminated);
}

Graph withCliques(const Graph& graph, const std::vector<std::vector<int>>& cliques) {
  std::vector<Entry> spokes;
  for (const std::vector<int>& clique : cliques) {
    if (clique.empty()) continue;
    const int hub = *std::min_element(clique.begin(), clique.end());
    for (const int v : clique) spokes.insert(spokes.end(), {{hub, v, 1}, {v, hub, 1}});
  }
  return adjacency(graph, fromEntries(graph.rows(), spokes), graph.rows());
}

}  // namespace RFDDES
