#include "symbolic/Ordering.hpp"

#include <metis.h>
#include <trilinos_camd.h>

#include <algorithm>
#include <array>
#include <map>
#include <new>
#include <stdexcept>

#include "support/HostState.hpp"
#include "support/IndexRange.hpp"
#include "support/Numbers.hpp"
#include "symbolic/FrontTree.hpp"

namespace RFDDES {
namespace {

/// Appends the vertices that stay to an order of the eliminated ones.
std::vector<int> completed(std::vector<int> order, int size) {
  for (int vertex = length(order); vertex < size; ++vertex) order.push_back(vertex);
  return order;
}

/// The first vertices of a graph, and the edges between them, in the integers of METIS.
struct MetisGraph {
  MetisGraph(const Graph& graph, int count, const std::vector<int>& vertexWeights) : size(count) {
    checkIndexRange<idx_t>(graph.start[count], "entries of a graph to be dissected", "METIS",
                           "Build RFDDES on a METIS with 64-bit integers.");
    index.reserve(graph.start[count]);
    for (int v = 0; v < count; ++v) {
      for (const int neighbour : graph[v]) {
        if (neighbour < count && neighbour != v) index.push_back(neighbour);
      }
      start.push_back(static_cast<idx_t>(index.size()));
    }
    if (!vertexWeights.empty()) weights.assign(vertexWeights.begin(), vertexWeights.begin() + count);
    METIS_SetDefaultOptions(options.data());
  }

  template <class Function, class... Results>
  void call(Function function, Results*... results) {
    const HostStateGuard host;
    const int status = function(&size, start.data(), index.data(), weights.empty() ? nullptr : weights.data(),
                                options.data(), results...);
    if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
    if (status != METIS_OK) throw std::runtime_error(text("METIS could not dissect a graph with ", size, " vertices."));
  }

  idx_t size;
  std::vector<idx_t> start{0};
  std::vector<idx_t> index;
  std::vector<idx_t> weights;
  std::array<idx_t, METIS_NOPTIONS> options{};
};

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

std::vector<Side> vertexSeparator(const Graph& graph, const std::vector<int>& weights) {
  MetisGraph metis(graph, graph.rows(), weights);
  std::vector<idx_t> sides(graph.rows(), 0);
  if (metis.index.empty()) {
    std::fill(sides.begin() + graph.rows() / 2, sides.end(), 1);
  } else {
    idx_t weight = 0;
    // A second try lowers the fill by up to an eighth. It pays where a vertex stands for several unknowns.
    const bool nodes = std::accumulate(weights.begin(), weights.end(), 0LL) >= 2LL * graph.rows();
    metis.options[METIS_OPTION_NSEPS] = nodes ? 2 : 1;
    constexpr int imbalance = 200;  // In thousandths, as METIS has it for its own orderings.
    metis.options[METIS_OPTION_UFACTOR] = imbalance;
    metis.call(METIS_ComputeVertexSeparator, &weight, sides.data());
  }
  return mapped(sides, [](idx_t side) { return static_cast<Side>(side); });
}

std::vector<int> nestedDissection(const Graph& graph, int count, const std::vector<int>& weights) {
  MetisGraph metis(graph, count, weights);
  if (metis.index.empty()) return sequence(count);
  metis.options[METIS_OPTION_COMPRESS] = weights.empty() ? 1 : 0;
  std::vector<idx_t> order(count);
  std::vector<idx_t> position(count);
  metis.call(METIS_NodeND, order.data(), position.data());
  return {order.begin(), order.end()};
}

std::vector<int> subdomainOrder(const Graph& graph, int eliminated, const std::vector<int>& weights) {
  if (graph.entries() == 0 || eliminated == 0) return sequence(graph.rows());
  const auto finish = [&](std::vector<int> order) {
    order = postordered(graph, completed(std::move(order), graph.rows()), eliminated);
    const FrontTree tree(relabelled(graph, order), eliminated, weights.empty() ? weights : picked(weights, order));
    return std::make_pair(tree.flops(), order);
  };
  // METIS takes as long per vertex as about 1e5 operations, and a solve factors the subdomain about ten times over.
  constexpr double worthDissecting = 6e4;
  auto best = finish(minimumDegree(graph, eliminated));
  if (best.first > worthDissecting * eliminated)
    best = std::min(best, finish(nestedDissection(graph, eliminated, weights)));
  return best.second;
}

std::vector<int> postordered(const Graph& graph, std::vector<int> order, int eliminated) {
  const std::vector<int> parent = eliminationTree(relabelled(graph, order), eliminated);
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
