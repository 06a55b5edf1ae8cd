#include "symbolic/Bisection.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <limits>
#include <numeric>
#include <optional>

#include "kernels/Migration.hpp"
#include "support/Numbers.hpp"
#include "symbolic/Coarsening.hpp"
#include "symbolic/VertexCut.hpp"
#include "symbolic/Zoltan.hpp"

namespace RFDDES {
namespace {

constexpr int numberOf(Side side) {
  return static_cast<int>(side);
}
constexpr Side sideOf(int number) {
  return static_cast<Side>(number);
}

/// A graph whose vertices each stand for some on one rank of a finer one.
struct Clusters {
  Sparse graph;  ///< With global numbers as columns, and the number of fine edges as values.
  std::vector<int> weights;
  std::vector<int> ofVertex;
};

/// Collective.
Clusters clustersOf(const SpreadGraph& spread, const std::vector<int>& weights, int rounds) {
  // The ghosts take part as vertices that are too heavy to be joined, and stay last.
  std::vector<int> fineWeights = spread.halo.extended(weights);
  const int rows = spread.graph.rows();
  const int ghosts = length(fineWeights) - rows;
  constexpr int immovable = std::numeric_limits<int>::max();
  std::fill(fineWeights.begin() + rows, fineWeights.end(), immovable);
  std::vector<Offset> start = spread.graph.start;
  start.resize(fineWeights.size() + 1, start.back());
  WeightedGraph graph{rows + ghosts, start.data(), spread.graph.index.data(), fineWeights.data()};

  Clusters clusters{{}, {}, sequence(rows)};
  std::optional<CoarseGraph> coarse;
  Draws draws(spread.comm.rank());
  for (int round = 0; round < rounds; ++round) {
    coarse = CoarseGraph(graph, immovable, draws);
    graph = coarse->view();
    clusters.ofVertex = picked(coarse->ofFine(), clusters.ofVertex);
  }

  const int count = graph.size - ghosts;
  const int first = spread.comm.offsets(count)[spread.comm.rank()];
  const std::vector<int> numbers = spread.halo.extended(mapped(clusters.ofVertex, [&](int c) { return first + c; }));
  for (int c = 0; c < count; ++c) {
    for (Offset k = graph.start[c]; k < graph.start[c + 1]; ++k) {
      const int other = graph.index[k];
      clusters.graph.push(other < count ? first + other : numbers[rows + other - count],
                          graph.strengths != nullptr ? graph.strengths[k] : 1);
    }
    clusters.graph.endRow();
  }
  canonicalise(clusters.graph);
  clusters.weights.assign(graph.weights, graph.weights + count);
  return clusters;
}

/// Collective. Zoltan2's cut, or two ranges of vertices where it has nothing to decide.
std::vector<Side> cutEdges(const SpreadGraph& spread, const std::vector<int>& weights, double leftShare) {
  const Comm& comm = spread.comm;
  const int size = spread.offsets.back();
  if (size <= 2 || comm.total(spread.graph.entries()) == 0) {
    return mapped(sequence(spread.graph.rows()),
                  [&](int v) { return spread.offsets[comm.rank()] + v < leftShare * size ? Side::left : Side::right; });
  }
  // Each round halves the time of Zoltan2. The band that thins its cut must stay wider than a cluster.
  constexpr double fewestClusters = 2000;
  constexpr int mostRounds = 4;
  const int rounds = std::clamp(std::ilogb(size / fewestClusters), 0, mostRounds);
  const Clusters clusters = clustersOf(spread, weights, rounds);
  const std::vector<int> halves = zoltanHalves(comm, clusters.graph, clusters.weights, leftShare);
  return mapped(clusters.ofVertex, [&](int c) { return static_cast<Side>(halves[c]); });
}

/// The vertices near a cut, by their distance from it.
struct Layers {
  /// For each side, the first layer by which the layers have more than this weight, or else the last.
  [[nodiscard]] std::array<int, 2> depthFor(double reach) const {
    std::array<int, 2> depth{1, 1};
    for (const int side : {0, 1}) {
      while (depth[side] < length(within[side]) && within[side][depth[side] - 1] <= reach) ++depth[side];
    }
    return depth;
  }

  std::vector<int> ofVertex;                  ///< With the ghosts: 1 next to the cut, and 0 beyond the last layer.
  std::array<std::vector<double>, 2> within;  ///< The weight on each side, up to each layer.
};

/// Collective. They grow until they have `reach` of the weight on each side. `sides` has the ghosts too.
Layers layersAround(const SpreadGraph& spread, const std::vector<int>& weights, const std::vector<int>& sides,
                    double reach) {
  // On a large mesh this ends the band, which then stays a few separators in size.
  constexpr int mostLayers = 8;
  const Graph& graph = spread.graph;
  const auto touches = [&](int v, const auto& test) { return std::any_of(graph[v].begin(), graph[v].end(), test); };
  std::vector<int> atGhosts;
  for (int v = 0; v < graph.rows(); ++v) {
    if (touches(v, [&](int u) { return u >= graph.rows(); })) atGhosts.push_back(v);
  }
  Layers layers;
  std::vector<int> own(graph.rows(), 0);
  std::vector<int> candidates = sequence(graph.rows());
  std::vector<double> movable{0, 0};
  for (int layer = 1; layer <= mostLayers && std::min(movable[0], movable[1]) <= reach; ++layer) {
    std::vector<int> next = atGhosts;
    std::vector<double> added{0, 0};
    for (const int v : candidates) {
      if (own[v] > 0 || movable[sides[v]] > reach) continue;
      if (!touches(v, [&](int u) { return layer == 1 ? sides[u] != sides[v] : layers.ofVertex[u] == layer - 1; }))
        continue;
      own[v] = layer;
      added[sides[v]] += weights[v];
      std::copy_if(graph[v].begin(), graph[v].end(), std::back_inserter(next), [&](int u) { return u < graph.rows(); });
    }
    candidates = std::move(next);
    spread.comm.sum(added);
    layers.ofVertex = spread.halo.extended(own);
    for (const int side : {0, 1}) {
      if (added[side] > 0) layers.within[side].push_back(movable[side] += added[side]);
    }
  }
  return layers;
}

/// Thins a cut within a band, on one rank.
class Thinning {
 public:
  /// Collective. Moves the band to that `rank`. It has the layers up to `depth` on each side, and the last stays there.
  Thinning(const SpreadGraph& spread, const std::vector<int>& weights, std::vector<Side> sides,
           const std::vector<int>& layers, const std::array<int, 2>& depth, int rank)
      : sides_(std::move(sides)) {
    std::vector<int> targets(sides_.size(), Migration::nowhere);
    std::vector<Side> anchors(sides_.size(), Side::between);
    for (int v = 0; v < length(sides_); ++v) {
      const int last = depth[static_cast<int>(sides_[v])];
      if (layers[v] == 0 || layers[v] > last) {
        if (sides_[v] == Side::left) leftOutside_ += weights[v];
        continue;
      }
      members_.push_back(v);
      targets[v] = rank;
      if (layers[v] == last) anchors[v] = sides_[v];
    }
    leftOutside_ = spread.comm.sum(leftOutside_);
    const Migration migration(spread.comm, spread.halo, targets);
    graph_ =
        migration.move(spread.graph, [&](int /*v*/, int u) { return migration.numbers()[u] != Migration::nowhere; });
    weights_ = migration.move(weights);
    inBand_ = mapped(migration.move(mapped(anchors, numberOf)), sideOf);
    wayBack_ = Exchange(spread.comm, migration.offsets(), picked(migration.numbers(), members_));
  }

  void cut(double leftWeight) { inBand_ = minimumVertexCut(graph_, weights_, inBand_, leftWeight - leftOutside_); }
  /// Instead of cut(), for a band that is the whole graph.
  void search(double leftShare) {
    constexpr int tries = 8;
    inBand_ = vertexSeparator(graph_, weights_, tries, leftShare);
  }

  /// Collective, after either.
  [[nodiscard]] std::vector<Side> sides() && {
    const std::vector<int> back = wayBack_.extended(mapped(inBand_, numberOf));
    for (int k = 0; k < length(members_); ++k) sides_[members_[k]] = static_cast<Side>(back[inBand_.size() + k]);
    return std::move(sides_);
  }

 private:
  std::vector<Side> sides_;
  std::vector<int> members_;
  double leftOutside_ = 0;
  Graph graph_;
  std::vector<int> weights_;
  std::vector<Side> inBand_;  ///< The anchors, and then the cut.
  Exchange wayBack_;
};

/// Collective.
double costOf(const Comm& comm, const std::vector<int>& weights, const std::vector<Side>& sides, double leftShare) {
  std::vector<double> sums{0, 0, 0};
  for (int v = 0; v < length(sides); ++v) sums[static_cast<int>(sides[v])] += weights[v];
  comm.sum(sums);
  return costBetweenRanks(sums[0], sums[1], sums[2], leftShare);
}

}  // namespace

std::vector<Side> bisect(const SpreadGraph& spread, const std::vector<int>& weights, double leftShare) {
  const Comm& comm = spread.comm;
  const std::vector<Side> sides = cutEdges(spread, weights, leftShare);
  const std::vector<int> withGhosts = spread.halo.extended(mapped(sides, numberOf));
  const double total = comm.sum(std::accumulate(weights.begin(), weights.end(), 0.0));

  // A wide band holds a thinner separator, but often far from the middle. So a second rank tries a narrow one; or, if
  // it can hold the graph of so few ranks, a separator of its own.
  constexpr double wideReach = 0.1;
  constexpr double narrowReach = 0.04;
  constexpr int mostRanksOnOne = 4;
  const bool searches = comm.size() <= mostRanksOnOne;
  const Layers layers = layersAround(spread, weights, withGhosts, wideReach * total);
  Thinning first(spread, weights, sides, layers.ofVertex, layers.depthFor(wideReach * total), 0);
  Thinning second = searches
                        ? Thinning(spread, weights, sides, std::vector(sides.size(), 1), {2, 2}, 1)
                        : Thinning(spread, weights, sides, layers.ofVertex, layers.depthFor(narrowReach * total), 1);
  first.cut(leftShare * total);
  searches ? second.search(leftShare) : second.cut(leftShare * total);
  const std::vector<Side> wide = std::move(first).sides();
  const std::vector<Side> other = std::move(second).sides();
  const double otherCost = costOf(comm, weights, other, leftShare);
  return comm.any(costOf(comm, weights, wide, leftShare) < otherCost) ? wide : other;
}

}  // namespace RFDDES
