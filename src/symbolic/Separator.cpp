// The numbers here were fitted to the operations and entries of the factors of castings, shells, plates and grids.
#include "symbolic/Separator.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "support/Numbers.hpp"
#include "symbolic/Coarsening.hpp"
#include "symbolic/GainQueue.hpp"

namespace RFDDES {
namespace {

struct Weights {
  int& operator[](Side side) { return ofSide[static_cast<int>(side)]; }
  int operator[](Side side) const { return ofSide[static_cast<int>(side)]; }

  std::array<int, 3> ofSide;
};

constexpr Side opposite(Side side) {
  return side == Side::left ? Side::right : Side::left;
}

/// By how much a side is too heavy, and then what is to be lowered.
using Cost = std::pair<double, double>;

struct Cut {
  std::vector<Side> sides;
  Weights weights{};
  Cost cost{infinity, infinity};
};

void keepBetter(Cut& best, Cut cut) {
  if (cut.cost < best.cost) best = std::move(cut);
}

class Search {
 public:
  Search(const std::vector<int>& weights, std::optional<double> leftShare)
      : isBetweenRanks_(leftShare.has_value()),
        share_(leftShare.value_or(0.5)),
        total_(std::accumulate(weights.begin(), weights.end(), 0)),
        candidates_(length(weights)) {}

  std::vector<Side> run(const Graph& whole, const std::vector<int>& weights, int tries) {
    const WeightedGraph graph{whole.rows(), whole.start.data(), whole.index.data(), weights.data()};
    Cut best;
    if (!showsTriangles(graph)) {
      constexpr int searches = 3;  // From anywhere, from a far end, and from the other.
      for (int k = 0, start = draws_.below(graph.size); k < searches; ++k) keepBetter(best, bestFront(graph, start));
      const Cost found = best.cost;
      improve(graph, best);
      // Fronts are all but the best nearby on a grid, and ragged on other graphs.
      constexpr double littleGain = 0.8;
      if (best.cost.second > littleGain * found.second) return best.sides;
    }
    constexpr int shrinkingBeforeTries = 16;
    Cut cut = multilevel(graph, tries, std::max(graph.size / shrinkingBeforeTries, 3 * fewestVertices));
    // A band that has gained anything to speak of may have held the separator back, so another is laid around that.
    constexpr double someGain = 0.99;
    for (double before = infinity; tries > 1 && cut.cost.second < someGain * before;) {
      before = cut.cost.second;
      keepBetter(cut, thinned(whole, weights, cut));
    }
    keepBetter(best, std::move(cut));
    return best.sides;
  }

 private:
  static constexpr int fewestVertices = 100;  ///< Where coarsening ends.

  /// From a sample of the vertices.
  bool showsTriangles(const WeightedGraph& graph) {
    constexpr int samples = 16;
    std::vector<int> nextTo(graph.size, -1);
    for (int k = 0; k < samples; ++k) {
      const int v = draws_.below(graph.size);
      for (const int u : graph[v]) nextTo[u] = v;
      for (const int u : graph[v]) {
        if (std::any_of(graph[u].begin(), graph[u].end(), [&](int w) { return nextTo[w] == v; })) return true;
      }
    }
    return false;
  }

  /// The best front of a breadth-first search from `start`, which becomes the vertex that is reached last.
  [[nodiscard]] Cut bestFront(const WeightedGraph& graph, int& start) const {
    std::vector<int> queue(graph.size + 1);
    Cut cut{std::vector(graph.size, Side::right)};
    Side* const sides = cut.sides.data();
    Weights weights{{0, total_, 0}};
    std::array<int, 2> best{};  // Where its front starts and ends in the queue.
    for (int head = 0, tail = 0; head < graph.size; ++head) {
      const int before = tail;
      if (head == tail) {
        while (sides[start] != Side::right) start = (start + 1) % graph.size;
        queue[tail++] = start;
        sides[start] = Side::between;
      }
      for (const int u : graph[queue[head]]) {
        queue[tail] = u;
        tail += std::exchange(sides[u], Side::between) == Side::right ? 1 : 0;
      }
      for (int k = before; k < tail; ++k) weights[Side::right] -= graph.weights[queue[k]];
      weights[Side::left] += graph.weights[queue[head]];
      weights[Side::between] = total_ - weights[Side::left] - weights[Side::right];
      if (excessOf(weights) > cut.cost.first) continue;
      if (const Cost cost = costOf(weights); cost < cut.cost) {
        cut.cost = cost;
        cut.weights = weights;
        best = {head + 1, tail};
      }
    }
    for (int k = 0; k < best[0]; ++k) sides[queue[k]] = Side::left;
    for (int k = best[1]; k < graph.size; ++k) sides[queue[k]] = Side::right;
    start = queue[graph.size - 1];
    return cut;
  }

  /// The tries part once the graph has no more than `shared` vertices.
  // NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the number of vertices.
  Cut multilevel(const WeightedGraph& graph, int tries, int shared) {
    if (tries > 1 && graph.size <= shared) {
      Cut best;
      for (int k = 0; k < tries; ++k) keepBetter(best, multilevel(graph, 1, shared));
      return best;
    }
    if (graph.size <= fewestVertices) return grown(graph, tries);
    const CoarseGraph coarse(graph, total_ / fewestVertices * 3 + 2, draws_);
    constexpr double leastShrinking = 0.9;
    if (coarse.view().size > leastShrinking * graph.size) return grown(graph, tries);
    Cut cut = multilevel(coarse.view(), tries, shared);
    cut.sides = picked(cut.sides, coarse.ofFine());
    improve(graph, cut);
    return cut;
  }

  /// The best of some left sides that each grow from one vertex.
  Cut grown(const WeightedGraph& graph, int tries) {
    Cut best;
    for (int k = 0; k < 2 * tries; ++k) {
      Cut cut{std::vector(graph.size, Side::right), {{0, total_, 0}}};
      separator_.clear();
      sweep(graph, cut, Side::left, graph.size);
      keepBetter(best, std::move(cut));
    }
    improve(graph, best);
    return best;
  }

  void improve(const WeightedGraph& graph, Cut& cut) {
    separator_.clear();
    for (int v = 0; v < graph.size; ++v) {
      if (cut.sides[v] == Side::between) separator_.push_back(v);
    }
    constexpr int mostSweeps = 8;
    constexpr int leastPatience = 5;
    constexpr int mostPatience = 300;
    Side to = isShort(cut.weights, Side::left) ? Side::left : Side::right;
    for (int k = 0; k < mostSweeps; ++k, to = opposite(to)) {
      if (!sweep(graph, cut, to, std::min(leastPatience + length(separator_), mostPatience)) && k > 0) return;
    }
  }

  /// Moves vertices of the separator to one side, and their neighbours on the other side into it. After `patience`
  /// moves that lead to no better cut, it goes back to the best. Returns whether that is a new one.
  bool sweep(const WeightedGraph& graph, Cut& cut, Side to, int patience) {
    const Side from = opposite(to);
    Side* const sides = cut.sides.data();
    Weights weights = cut.weights;
    candidates_.clear();
    for (const int v : separator_) {
      int gain = graph.weights[v];
      for (const int u : graph[v]) gain -= graph.weights[u] & -static_cast<int>(sides[u] == from);
      candidates_.add(v, gain);
    }
    steps_.clear();
    const auto pull = [&](int v) {
      steps_.push_back(v);
      sides[v] = Side::between;
      weights[from] -= graph.weights[v];
      weights[Side::between] += graph.weights[v];
      int gain = graph.weights[v];
      near_.resize(std::max(near_.size(), graph[v].size()));
      int* end = near_.data();
      for (const int u : graph[v]) {
        gain -= graph.weights[u] & -static_cast<int>(sides[u] == from);
        *end = u;
        end += sides[u] == Side::between ? 1 : 0;
      }
      std::for_each(near_.data(), end, [&](int u) { candidates_.raise(u, graph.weights[v]); });
      candidates_.add(v, gain);
    };

    int kept = 0;
    for (int futile = 0, seed = draws_.below(graph.size); futile < patience && weights[from] > 0; ++futile) {
      if (candidates_.empty()) {
        // The side is a whole component, or empty.
        if (!isShort(weights, to)) break;
        while (sides[seed] != from) seed = (seed + 1) % graph.size;
        pull(seed);
      }
      const int v = candidates_.takeBest();
      steps_.push_back(v);
      sides[v] = to;
      weights[to] += graph.weights[v];
      weights[Side::between] -= graph.weights[v];
      for (const int u : graph[v]) {
        if (sides[u] == from) pull(u);
      }
      const Cost cost = costOf(weights);
      if (cost.first > cut.cost.first && !isShort(weights, to)) break;
      if (!(cost < cut.cost)) continue;
      cut.cost = cost;
      cut.weights = weights;
      kept = length(steps_);
      futile = -1;
    }
    for (int k = length(steps_) - 1; k >= kept; --k) sides[steps_[k]] = sides[steps_[k]] == to ? Side::between : from;
    separator_.insert(separator_.end(), steps_.begin(), steps_.begin() + kept);
    const auto hasLeft = [&](int v) { return sides[v] != Side::between; };
    separator_.erase(std::remove_if(separator_.begin(), separator_.end(), hasLeft), separator_.end());
    return kept > 0;
  }

  /// The lightest separator in a band around that of a cut.
  [[nodiscard]] Cut thinned(const Graph& graph, const std::vector<int>& weights, Cut cut) const {
    constexpr int fewestLayers = 2;  // On each side. They save a tenth of the operations on quadratic elements.
    constexpr int mostLayers = 8;
    constexpr double reach = 0.1;  // Of the vertices. Twice as much saves hardly a hundredth more.
    std::vector<int> band;
    std::vector<int> layers(graph.rows(), -1);
    const auto enter = [&](int v, int layer) {
      band.push_back(v);
      layers[v] = layer;
    };
    for (int v = 0; v < graph.rows(); ++v) {
      if (cut.sides[v] == Side::between) enter(v, 0);
    }
    int depth = 0;
    for (int next = 0; depth < fewestLayers || (depth < mostLayers && length(band) < reach * graph.rows()); ++depth) {
      for (const int end = length(band); next < end; ++next) {
        for (const int u : graph[band[next]]) {
          if (layers[u] < 0) enter(u, depth + 1);
        }
      }
    }
    for (const int v : band) cut.weights[cut.sides[v]] -= weights[v];
    const std::vector<Side> anchors =
        mapped(band, [&](int v) { return layers[v] == depth ? cut.sides[v] : Side::between; });
    const std::vector<Side> sides = minimumVertexCut(subgraph(graph, band), picked(weights, band), anchors,
                                                     total_ * share_ - cut.weights[Side::left]);
    for (int k = 0; k < length(band); ++k) {
      cut.sides[band[k]] = sides[k];
      cut.weights[sides[k]] += weights[band[k]];
    }
    cut.cost = costOf(cut.weights);
    return cut;
  }

  [[nodiscard]] bool isShort(const Weights& weights, Side side) const {
    return (weights[Side::left] * (1 - share_) < weights[Side::right] * share_) == (side == Side::left);
  }

  [[nodiscard]] double excessOf(const Weights& weights) const {
    constexpr double fullest = 1.2;
    return std::max(
        {0.0, weights[Side::left] - fullest * share_ * total_, weights[Side::right] - fullest * (1 - share_) * total_});
  }

  [[nodiscard]] Cost costOf(const Weights& weights) const {
    const double left = weights[Side::left];
    const double right = weights[Side::right];
    const double between = weights[Side::between];
    return {excessOf(weights), isBetweenRanks_
                                   ? costBetweenRanks(left, right, between, share_)
                                   : (between + 1) / ((left + between / 2 + 1) * (right + between / 2 + 1))};
  }

  bool isBetweenRanks_;
  double share_;
  int total_;
  Draws draws_{0};
  GainQueue candidates_;
  std::vector<int> separator_;
  std::vector<int> steps_;  ///< The vertices that a sweep has moved into the separator or out of it, in turn.
  std::vector<int> near_;
};

}  // namespace

double costBetweenRanks(double left, double right, double between, double leftShare) {
  const double fuller = std::max(left / leftShare, right / (1 - leftShare)) + between;
  return square(square(fuller)) * (between + 1);
}

std::vector<Side> vertexSeparator(const Graph& graph, const std::vector<int>& weights, int tries,
                                  std::optional<double> leftShare) {
  return graph.rows() < 2 ? std::vector(graph.rows(), Side::right)
                          : Search(weights, leftShare).run(graph, weights, tries);
}

}  // namespace RFDDES
