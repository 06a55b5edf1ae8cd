#include "symbolic/VertexCut.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr int unlimited = std::numeric_limits<int>::max();

/// Each vertex is an arc from its entrance to its exit, with its weight as the capacity.
class Network {
 public:
  Network(const Graph& graph, const std::vector<int>& weights, const std::vector<Side>& anchors)
      : source(2 * graph.rows()), sink(source + 1), start_(sink + 2, 0) {
    const auto forEachArc = [&](const auto& visit) {
      for (int v = 0; v < graph.rows(); ++v) {
        visit(entrance(v), exit(v), weights[v]);
        if (anchors[v] == Side::left) visit(source, entrance(v), unlimited);
        if (anchors[v] == Side::right) visit(exit(v), sink, unlimited);
        for (const int u : graph[v]) {
          if (anchors[v] != Side::right && anchors[u] != Side::left) visit(exit(v), entrance(u), unlimited);
        }
      }
    };
    forEachArc([&](int from, int to, int /*capacity*/) { ++start_[from + 1], ++start_[to + 1]; });
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    arcs_.resize(start_.back());
    std::vector<Offset> next = start_;
    forEachArc([&](int from, int to, int capacity) {
      arcs_[next[from]] = {to, capacity, next[to]};
      arcs_[next[to]++] = {from, 0, next[from]++};
    });
  }

  static int entrance(int vertex) { return 2 * vertex; }
  static int exit(int vertex) { return 2 * vertex + 1; }

  void saturate() {
    for (std::vector<int> levels; (levels = distances(sink))[source] >= 0;) block(levels);
  }

  /// Over the arcs with room left: from the source, or to the sink. It is -1 where there is no way.
  [[nodiscard]] std::vector<int> distances(int terminal) const {
    std::vector<int> result(sink + 1, -1);
    std::vector<int> queue{terminal};
    result[terminal] = 0;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const int from = queue[next];
      for (Offset k = start_[from]; k < start_[from + 1]; ++k) {
        const Arc& arc = arcs_[k];
        if (result[arc.to] >= 0 || (terminal == source ? arc : arcs_[arc.reverse]).room == 0) continue;
        result[arc.to] = result[from] + 1;
        queue.push_back(arc.to);
      }
    }
    return result;
  }

  const int source;
  const int sink;

 private:
  struct Arc {
    int to;
    int room;
    Offset reverse;
  };

  /// Fills all shortest ways to the sink.
  void block(const std::vector<int>& levels) {
    std::vector<Offset> next = start_;
    std::vector<Offset> path;
    for (int at = source; at != source || next[at] < start_[at + 1];
         at = path.empty() ? source : arcs_[path.back()].to) {
      if (at == sink) {
        const auto tightest = std::min_element(path.begin(), path.end(),
                                               [&](Offset a, Offset b) { return arcs_[a].room < arcs_[b].room; });
        const int flow = arcs_[*tightest].room;
        for (const Offset k : path) arcs_[k].room -= flow, arcs_[arcs_[k].reverse].room += flow;
        path.erase(tightest, path.end());
        continue;
      }
      Offset& k = next[at];
      while (k < start_[at + 1] && (arcs_[k].room == 0 || levels[arcs_[k].to] != levels[at] - 1)) ++k;
      if (k < start_[at + 1]) {
        path.push_back(k);
      } else if (!path.empty()) {
        ++next[arcs_[arcs_[path.back()].reverse].to];
        path.pop_back();
      }
    }
  }

  std::vector<Offset> start_;
  std::vector<Arc> arcs_;
};

}  // namespace

std::vector<Side> minimumVertexCut(const Graph& graph, const std::vector<int>& weights,
                                   const std::vector<Side>& anchors, double leftWeight) {
  Network network(graph, weights, anchors);
  network.saturate();
  const std::vector<int> fromSource = network.distances(network.source);
  const std::vector<int> toSink = network.distances(network.sink);

  std::array<std::vector<Side>, 2> cuts;
  std::array<double, 2> excess{-leftWeight, -leftWeight};
  for (int v = 0; v < graph.rows(); ++v) {
    const int entrance = Network::entrance(v);
    const int exit = Network::exit(v);
    cuts[0].push_back(fromSource[exit] >= 0 ? Side::left : fromSource[entrance] >= 0 ? Side::between : Side::right);
    cuts[1].push_back(toSink[entrance] >= 0 ? Side::right : toSink[exit] >= 0 ? Side::between : Side::left);
    for (const int k : {0, 1})
      excess[k] += weights[v] * (cuts[k][v] == Side::left ? 1 : cuts[k][v] == Side::right ? 0 : 0.5);
  }
  return std::move(cuts[std::abs(excess[0]) <= std::abs(excess[1]) ? 0 : 1]);
}

}  // namespace RFDDES
