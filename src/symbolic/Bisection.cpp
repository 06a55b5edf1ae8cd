#include "symbolic/Bisection.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/Migration.hpp"
#include "support/Numbers.hpp"
#include "symbolic/VertexCut.hpp"
#include "symbolic/Zoltan.hpp"

namespace RFDDES {
namespace {

/// Collective. Zoltan2's cut, or two ranges of vertices where it has nothing to decide.
std::vector<Side> cutEdges(const SpreadGraph& spread, const std::vector<int>& weights, double leftShare) {
  const Comm& comm = spread.comm;
  std::vector<int> numbers = sequence(spread.graph.rows());
  for (int& number : numbers) number += spread.offsets[comm.rank()];
  if (spread.offsets.back() <= 2 || comm.total(spread.graph.entries()) == 0) {
    return mapped(numbers,
                  [&](int number) { return number < leftShare * spread.offsets.back() ? Side::left : Side::right; });
  }
  const Graph global{spread.graph.start, picked(spread.halo.extended(numbers), spread.graph.index)};
  return mapped(zoltanHalves(comm, global, weights, leftShare), [](int half) { return static_cast<Side>(half); });
}

/// The vertices near a cut, by their distance from it.
struct Band {
  std::vector<int> layers;       ///< Of each vertex and ghost: 1 next to the cut, and 0 outside the band.
  std::vector<int> depth{1, 1};  ///< The last layer on each side, which stays on that side.
};

/// Collective. It grows until it has `reach` of the weight on each side. `sides` has the ghosts too.
Band bandAround(const SpreadGraph& spread, const std::vector<int>& weights, const std::vector<int>& sides,
                double reach) {
  // On a large mesh this ends the band, which then stays a few separators in size.
  constexpr int mostLayers = 8;
  const Graph& graph = spread.graph;
  Band band{std::vector<int>(sides.size(), 0)};
  std::vector<double> movable{0, 0};
  for (int layer = 1; layer <= mostLayers && std::min(movable[0], movable[1]) <= reach; ++layer) {
    std::vector<int> layers(band.layers.begin(), band.layers.begin() + graph.rows());
    std::vector<double> added{0, 0};
    for (int v = 0; v < graph.rows(); ++v) {
      const auto leads = [&](int u) { return layer == 1 ? sides[u] != sides[v] : band.layers[u] == layer - 1; };
      if (layers[v] > 0 || movable[sides[v]] > reach) continue;
      if (std::none_of(graph[v].begin(), graph[v].end(), leads)) continue;
      layers[v] = layer;
      added[sides[v]] += weights[v];
    }
    spread.comm.sum(added);
    band.layers = spread.halo.extended(layers);
    for (const int side : {0, 1}) {
      if (added[side] > 0) band.depth[side] = layer;
      movable[side] += added[side];
    }
  }
  return band;
}

/// Thins a cut within a band, on one rank.
class Thinning {
 public:
  /// Collective. Moves the band to that `rank`.
  Thinning(const SpreadGraph& spread, const std::vector<int>& weights, std::vector<Side> sides, const Band& band,
           int rank)
      : sides_(std::move(sides)) {
    std::vector<int> targets(sides_.size(), Migration::nowhere);
    std::vector<Side> anchors(sides_.size(), Side::between);
    for (int v = 0; v < length(sides_); ++v) {
      if (band.layers[v] == 0 && sides_[v] == Side::left) leftOutside_ += weights[v];
      if (band.layers[v] == 0) continue;
      members_.push_back(v);
      targets[v] = rank;
      if (band.layers[v] == band.depth[static_cast<int>(sides_[v])]) anchors[v] = sides_[v];
    }
    leftOutside_ = spread.comm.sum(leftOutside_);
    const Migration migration(spread.comm, spread.halo, targets);
    graph_ = migration.move(spread.graph, [&](int /*v*/, int u) { return band.layers[u] > 0; });
    weights_ = migration.move(weights);
    inBand_ = migration.move(anchors);
    wayBack_ = Exchange(spread.comm, migration.offsets(), picked(migration.numbers(), members_));
  }

  void cut(double leftWeight) { inBand_ = minimumVertexCut(graph_, weights_, inBand_, leftWeight - leftOutside_); }

  /// Collective, after cut().
  [[nodiscard]] std::vector<Side> sides() && {
    const std::vector<int> back = wayBack_.extended(mapped(inBand_, [](Side side) { return static_cast<int>(side); }));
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

/// Collective. About the time of a solve, to a factor. All work waits for the fuller side, and the part that depends on
/// the separator, about a third, grows with its weight.
double costOf(const Comm& comm, const std::vector<int>& weights, const std::vector<Side>& sides, double leftShare) {
  std::vector<double> sums{0, 0, 0};
  for (int v = 0; v < length(sides); ++v) sums[static_cast<int>(sides[v])] += weights[v];
  comm.sum(sums);
  return (std::max(sums[0] / leftShare, sums[1] / (1 - leftShare)) + sums[2]) * std::cbrt(sums[2]);
}

}  // namespace

std::vector<Side> bisect(const SpreadGraph& spread, const std::vector<int>& weights, double leftShare) {
  const Comm& comm = spread.comm;
  const std::vector<Side> sides = cutEdges(spread, weights, leftShare);
  const std::vector<int> withGhosts =
      spread.halo.extended(mapped(sides, [](Side side) { return static_cast<int>(side); }));
  const double total = comm.sum(std::accumulate(weights.begin(), weights.end(), 0.0));

  // A wide band holds a thinner separator, but often far from the middle. So two ranks each try one width.
  const std::array<double, 2> reaches{0.04, 0.1};
  std::vector<Thinning> trials;
  trials.reserve(reaches.size());
  for (int rank = 0; rank < length(reaches); ++rank) {
    trials.emplace_back(spread, weights, sides, bandAround(spread, weights, withGhosts, reaches[rank] * total), rank);
  }
  for (Thinning& trial : trials) trial.cut(leftShare * total);
  const std::vector<Side> narrow = std::move(trials[0]).sides();
  const std::vector<Side> wide = std::move(trials[1]).sides();
  const double narrowCost = costOf(comm, weights, narrow, leftShare);
  return comm.any(costOf(comm, weights, wide, leftShare) < narrowCost) ? wide : narrow;
}

}  // namespace RFDDES
