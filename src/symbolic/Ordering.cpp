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
#include "symbolic/Separator.hpp"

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

/// The first `eliminated` vertices, by ascending stage. The others must have a higher one than those.
std::vector<int> minimumDegree(const Graph& graph, int eliminated, const std::vector<int>& stage) {
  const int size = graph.rows();
  const std::vector<int> start(graph.start.begin(), graph.start.end());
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

/// Raises the stage of the separators of a piece above those of the sides, and returns the highest.
// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the number of vertices.
int stageSeparators(const Graph& piece, const std::vector<int>& names, const std::vector<int>& weights,
                    std::vector<int>& stages) {
  constexpr int fewestVertices = 200;  // Half as many save a hundredth of the factor, and thrice as many cost three.
  if (piece.rows() < fewestVertices) return 0;
  const std::vector<Side> sides = vertexSeparator(piece, weights, 1);
  std::array<std::vector<int>, 3> members;
  for (int v = 0; v < piece.rows(); ++v) members[static_cast<int>(sides[v])].push_back(v);
  // Such a graph is no mesh, and minimum degree does better alone.
  if (3 * length(members[2]) > piece.rows()) return 0;
  double width = 0;
  for (const int v : members[2]) width += weights[v];
  // The operations on a separator go with the cube of its width. Those of a flat mesh stay below this for each vertex.
  constexpr double worthDissecting = 1000;
  const bool goesOn = width * width * width > worthDissecting * piece.rows();
  int stage = 1;
  for (int k = 0; goesOn && k < 2; ++k) {
    const std::vector<int>& side = members[k];
    stage =
        std::max(stage, 1 + stageSeparators(subgraph(piece, side), picked(names, side), picked(weights, side), stages));
  }
  for (const int v : members[2]) stages[names[v]] = stage;
  return stage;
}

}  // namespace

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
  const int size = graph.rows();
  // It keeps the graph, a fifth more as elbow room, and eight lists of the vertices in one array.
  checkIndexRange<int>(graph.entries() + graph.entries() / 5 + Offset{8} * size, "words for the graph of a subdomain",
                       "CAMD", R"(Raise "Subdomains".)");
  const std::vector<int> interior = sequence(eliminated);
  std::vector<int> stages(size, 0);
  const int last = stageSeparators(subgraph(graph, interior), interior,
                                   weights.empty() ? std::vector(eliminated, 1) : picked(weights, interior), stages);
  std::fill(stages.begin() + eliminated, stages.end(), last + 1);
  return postordered(graph, completed(minimumDegree(graph, eliminated, stages), size), eliminated);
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
