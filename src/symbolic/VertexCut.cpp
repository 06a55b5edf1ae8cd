#include "symbolic/VertexCut.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr int unlimited = std::numeric_limits<int>::max();
constexpr int none = -1;

constexpr int entranceOf(int vertex) {
  return 2 * vertex;
}
constexpr int exitOf(int vertex) {
  return 2 * vertex + 1;
}

/// The entrances and exits to which arcs with room left lead.
struct Reach {
  void add(int node, int level) {
    if (levels[node] != none) return;
    levels[node] = level;
    nodes.push_back(node);
  }

  std::vector<int> levels;  ///< The distance of each, or `none`.
  std::vector<int> nodes;   ///< In the order in which they were found.
};

/// Each vertex is an arc from its entrance to its exit, with its weight as the capacity. Edges lead from exits to
/// entrances without a limit, and only the few that carry a flow are stored.
class Network {
 public:
  Network(const Graph& graph, const std::vector<int>& weights, const std::vector<Side>& anchors)
      : graph_(graph),
        weights_(weights),
        anchors_(anchors),
        through_(graph.rows(), 0),
        firstInflow_(graph.rows(), none) {}

  void saturate() {
    while (block(reach().levels)) {
    }
  }

  /// Lets the flow run from the other side, so that entrances and exits change places.
  void reverse() {
    std::vector<int> first(graph_.rows(), none);
    for (int v = 0; v < graph_.rows(); ++v) {
      for (int k = firstInflow_[v], next = 0; k != none; k = next) {
        next = inflows_[k].next;
        inflows_[k] = {v, inflows_[k].amount, std::exchange(first[inflows_[k].from], k)};
      }
    }
    firstInflow_ = std::move(first);
    std::swap(source_, sink_);
  }

  /// Of the source.
  [[nodiscard]] Reach reach() const {
    Reach result{std::vector(entranceOf(graph_.rows()), none), {}};
    result.nodes.reserve(result.levels.size());
    for (int v = 0; v < graph_.rows(); ++v) {
      if (anchors_[v] == source_) result.add(entranceOf(v), 0);
    }
    spread(result, 0);
    return result;
  }

  /// Adds what the nodes from the `first` on lead to.
  void spread(Reach& found, int first) const {
    for (int next = first; next < length(found.nodes); ++next) {
      const int at = found.nodes[next];
      const int v = at / 2;
      const auto reach = [&, level = found.levels[at] + 1](int node) { found.add(node, level); };
      if (at == entranceOf(v)) {
        if (through_[v] < weights_[v]) reach(exitOf(v));
        for (int k = firstInflow_[v]; k != none; k = inflows_[k].next) {
          if (inflows_[k].amount > 0) reach(exitOf(inflows_[k].from));
        }
      } else if (anchors_[v] != sink_) {
        for (const int u : graph_[v]) reach(entranceOf(u));
        if (through_[v] > 0) reach(entranceOf(v));
      }
    }
  }

 private:
  struct Inflow {
    int from;
    int amount;
    int next;  ///< Of the same entrance.
  };

  /// Fills the ways on which each step leads a level further, however long. Returns whether there was any.
  bool block(std::vector<int> levels) {
    std::vector<int> tried(graph_.rows(), 0);
    std::vector<int> path;
    bool found = false;
    for (int v = 0; v < graph_.rows(); ++v) {
      if (anchors_[v] == source_) path.push_back(entranceOf(v));
      while (!path.empty()) {
        const int at = path.back();
        if (at == exitOf(at / 2) && anchors_[at / 2] == sink_) {
          fill(path);
          found = true;
        } else if (const int next = step(at, levels, tried[at / 2]); next != none) {
          path.push_back(next);
        } else {
          levels[at] = none;
          path.pop_back();
        }
      }
    }
    return found;
  }

  /// A node on the next level to which there is room. An exit has already `tried` so many neighbours in vain.
  int step(int node, const std::vector<int>& levels, int& tried) const {
    const int v = node / 2;
    const int level = levels[node] + 1;
    if (node == entranceOf(v)) {
      if (through_[v] < weights_[v] && levels[exitOf(v)] == level) return exitOf(v);
      for (int k = firstInflow_[v]; k != none; k = inflows_[k].next) {
        if (inflows_[k].amount > 0 && levels[exitOf(inflows_[k].from)] == level) return exitOf(inflows_[k].from);
      }
      return none;
    }
    const Graph::Range near = graph_[v];
    const int* u = std::find_if(near.first + tried, near.last, [&](int w) { return levels[entranceOf(w)] == level; });
    tried = static_cast<int>(u - near.first);
    if (u != near.last) return entranceOf(*u);
    return through_[v] > 0 && levels[entranceOf(v)] == level ? entranceOf(v) : none;
  }

  /// Sends what fits along a path, and cuts it back to before the first arc that is then full.
  void fill(std::vector<int>& path) {
    int most = unlimited;
    int tightest = 0;
    for (int k = 1; k < length(path); ++k) {
      const int from = path[k - 1] / 2;
      const int to = path[k] / 2;
      const bool leavesExit = k % 2 == 0;
      const int inside = leavesExit ? through_[to] : weights_[to] - through_[to];
      const int room = from == to ? inside : leavesExit ? unlimited : flow(to, from);
      if (room < most) most = room, tightest = k;
    }
    for (int k = 1; k < length(path); ++k) {
      const int from = path[k - 1] / 2;
      const int to = path[k] / 2;
      if (k % 2 == 0) {
        from == to ? through_[to] -= most : flow(from, to) += most;
      } else {
        from == to ? through_[to] += most : flow(to, from) -= most;
      }
    }
    path.resize(tightest);
  }

  int& flow(int from, int to) {
    for (int k = firstInflow_[to]; k != none; k = inflows_[k].next) {
      if (inflows_[k].from == from) return inflows_[k].amount;
    }
    inflows_.push_back({from, 0, std::exchange(firstInflow_[to], length(inflows_))});
    return inflows_.back().amount;
  }

  const Graph& graph_;
  const std::vector<int>& weights_;
  const std::vector<Side>& anchors_;
  Side source_ = Side::left;
  Side sink_ = Side::right;
  std::vector<int> through_;
  std::vector<int> firstInflow_;
  std::vector<Inflow> inflows_;
};

}  // namespace

std::vector<Side> minimumVertexCut(const Graph& graph, const std::vector<int>& weights,
                                   const std::vector<Side>& anchors, double leftWeight) {
  Network network(graph, weights, anchors);
  network.saturate();
  network.reverse();
  const std::vector<int> fromRight = network.reach().levels;
  network.reverse();

  // Any reach without the sink ends at a lightest separator. So it passes one vertex of that after another, as long as
  // this brings the weight nearer.
  Reach left = network.reach();
  const auto weightFrom = [&](int first) {
    return std::accumulate(left.nodes.begin() + first, left.nodes.end(), 0.0,
                           [&](double sum, int node) { return sum + weights[node / 2] / 2.0; });
  };
  double lacking = leftWeight - weightFrom(0);
  int kept = length(left.nodes);
  for (int k = 0; k < kept && lacking > 0; ++k) {
    const int v = left.nodes[k] / 2;
    if (fromRight[entranceOf(v)] != none) continue;
    left.add(exitOf(v), 0);
    network.spread(left, kept);
    const double added = weightFrom(kept);
    if (added >= 2 * lacking) break;
    lacking -= added;
    kept = length(left.nodes);
  }
  std::vector<Side> sides(graph.rows(), Side::right);
  for (int k = 0; k < kept; ++k) {
    Side& side = sides[left.nodes[k] / 2];
    side = side == Side::right ? Side::between : Side::left;
  }
  return sides;
}

}  // namespace RFDDES
