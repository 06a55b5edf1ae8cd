#include "ldlt/SharedTree.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// Narrower tiles would cost more in messages than they gain in balance, and wider ones make no product faster.
constexpr int narrowestTile = 32;
constexpr int widestTile = 256;

/// A shift near an eigenvalue makes the last pivots tiny, and they do no harm only if they are the last.
/// So a sample of the top separator joins the pivoted unknowns: held there, the rest has no such mode. It must fall on
/// every direction of a node alike.
void keepSampleForLast(std::vector<SharedUnknown>& unknowns, int onTop) {
  const double share = static_cast<double>(widestTile) / std::max(1, onTop);
  for (SharedUnknown& unknown : unknowns) {
    if (unknown.depth == 0 && evenlySpread(unknown.number) < share) unknown.depth = SharedUnknown::pivoted;
  }
}

int countDownTo(const std::vector<SharedUnknown>& ordered, int depth) {
  return static_cast<int>(
      std::count_if(ordered.begin(), ordered.end(), [&](const SharedUnknown& u) { return u.depth >= depth; }));
}

/// Cuts a front into tiles, and says how many of them it eliminates.
void cut(SharedFront& front, const std::vector<SharedUnknown>& unknowns, int depth, int largestTile) {
  Tiling& tiling = front.tiling = Tiling::onGrid(front.group.size());
  const int size = length(unknowns);
  const auto appendUpTo = [&](int end) {
    // Whole rounds, back and forth over the grid, even out a triangle.
    const int round = 2 * tiling.gridColumns;
    const int added = end - tiling.size();
    const int rounds = (added + round * widestTile - 1) / (round * widestTile);
    tiling.extend(end, std::min(rounds * round, (added + narrowestTile - 1) / narrowestTile));
  };
  appendUpTo(countDownTo(unknowns, depth));
  front.steps = tiling.tiles();
  if (depth > 0 || size - tiling.size() > largestTile) return appendUpTo(size);
  // The pivoted unknowns make one tile, unless they are too many for one rank and go to the Schur solver.
  if (size > tiling.size()) tiling.extend(size, 1);
  front.steps = tiling.tiles();
}

/// Collective. Fetches, for these places of a front, the rows of a block from the ranks that lead their tiles.
Exchange fromLeaders(const Comm& group, const Tiling& tiling, const std::vector<int>& positions) {
  const std::vector<int> offsets = group.offsets(tiling.columnStarts(group.rank()).back());
  std::vector<int> firsts(tiling.tiles());
  std::vector<int> filled(tiling.gridColumns, 0);
  for (int tile = 0; tile < tiling.tiles(); ++tile) {
    int& next = filled[tiling.gridColumn(tile)];
    firsts[tile] = std::exchange(next, next + tiling.width(tile));
  }
  return {group, offsets, mapped(positions, [&](int position) {
            const int tile = tiling.tileOf(position);
            return offsets[tiling.owner(tile, tile)] + firsts[tile] + position - tiling.cuts[tile];
          })};
}

/// This rank's rows and columns of what remains of a front after some steps, counted from there.
std::array<std::vector<int>, 2> remainderOf(const SharedFront& front, int steps) {
  std::array lists{front.tiling.rowsOf(front.group.rank(), steps), front.tiling.columnsOf(front.group.rank(), steps)};
  for (std::vector<int>& list : lists) {
    for (int& position : list) position -= front.tiling.cuts[steps];
  }
  return lists;
}

}  // namespace

int SharedUnknown::depthOf(int first, int last, int ranks) {
  int depth = 0;
  for (int lowest = 0; ranks > 2; ++depth) {
    const int middle = lowest + ranks / 2;
    if (first < middle && middle <= last) break;
    const int half = last < middle ? ranks / 2 : ranks - ranks / 2;
    if (half == 1) break;
    lowest = last < middle ? lowest : middle;
    ranks = half;
  }
  return depth;
}

SharedTree::SharedTree(const Comm& comm, std::vector<SharedUnknown> unknowns, int largestTile)
    : largestTile_(largestTile) {
  // Most unknowns of a separator are touched by two ranks, or by the only one.
  const auto onTop =
      std::count_if(unknowns.begin(), unknowns.end(), [](const SharedUnknown& u) { return u.depth == 0; });
  keepSampleForLast(unknowns, static_cast<int>(comm.total(onTop) / std::min(2, comm.size())));
  order_ = orderBy(length(unknowns), [&](int k) { return unknowns[k]; });
  build(comm, picked(unknowns, order_));
  for (const SharedFront& front : fronts_) {
    if (front.group.rank() > 0) continue;
    const double size = front.tiling.size();
    const double left = &front == fronts_.data() ? 0 : size - front.tiling.cuts[front.steps];
    factorEntries += (size * size - left * left) / 2;
    factorFlops += (size * size * size - left * left * left) / 3;
  }
  factorEntries = comm.sum(factorEntries);
  factorFlops = comm.sum(factorFlops);
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the number of ranks.
std::vector<SharedUnknown> SharedTree::build(const Comm& group, const std::vector<SharedUnknown>& own) {
  const int depth = length(fronts_);
  const int middle = group.size() / 2;
  fronts_.emplace_back().group = group;
  std::vector<SharedUnknown> below = own;
  if (group.size() > 2) {
    const Comm half = fronts_[depth].half.emplace(group.split(group.rank() < middle ? 0 : 1));
    group.inGroups(half, [&] {
      if (half.size() > 1) below = build(half, own);
    });
  }
  std::array halves{below, below};
  group.broadcast(halves[0], 0);
  group.broadcast(halves[1], middle);
  std::vector<SharedUnknown> unknowns;
  std::set_union(halves[0].begin(), halves[0].end(), halves[1].begin(), halves[1].end(), std::back_inserter(unknowns));

  SharedFront& front = fronts_[depth];
  cut(front, unknowns, depth, largestTile_);
  const std::vector<int> places = mapped(below, [&](const SharedUnknown& unknown) {
    return static_cast<int>(std::lower_bound(unknowns.begin(), unknowns.end(), unknown) - unknowns.begin());
  });
  if (depth + 1 < length(fronts_)) {
    const auto [rows, columns] = remainderOf(fronts_[depth + 1], fronts_[depth + 1].steps);
    front.assembly = Assembly(group, front.tiling, picked(places, rows), picked(places, columns));
    front.toBelow = fromLeaders(group, front.tiling, picked(places, columns));
  } else {
    front.assembly = Assembly(group, front.tiling, places, places);
    front.toBelow = fromLeaders(group, front.tiling, picked(places, inverse(order_)));
  }
  return {unknowns.begin() + front.tiling.cuts[front.steps], unknowns.end()};
}

Handover SharedTree::handover(int steps) const {
  const SharedFront& top = fronts_[0];
  const int ranks = top.group.size();
  const int size = top.tiling.size() - top.tiling.cuts[steps];
  Tiling tiling{{0}, ranks, 1};
  for (int rank = 1; rank <= ranks; ++rank) {
    // Each gets the same area of the triangle.
    tiling.cuts.push_back(size - static_cast<int>(size * std::sqrt(1 - static_cast<double>(rank) / ranks)));
  }
  const auto [rows, columns] = remainderOf(top, steps);
  return {tiling, Assembly(top.group, tiling, rows, columns), Exchange(top.group, tiling.cuts, columns)};
}

}  // namespace RFDDES
