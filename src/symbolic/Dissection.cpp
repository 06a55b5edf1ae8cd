#include "symbolic/Dissection.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "kernels/Migration.hpp"
#include "support/Ghosts.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"
#include "support/Pulse.hpp"
#include "symbolic/Bisection.hpp"
#include "symbolic/Ordering.hpp"

namespace RFDDES {
namespace {

/// This rank's share of the vertices under one branch.
struct Piece {
  Graph graph;    ///< Its columns number the vertices of the branch, rank by rank.
  Graph outside;  ///< The names of each vertex's neighbours in the separators above.
  std::vector<int> weights;
  std::vector<int> names;  ///< The numbers in the whole graph.
};

struct Placed {
  int name;
  Position position;
};

/// The levels of the tree that lie on one rank.
class LocalDissection {
 public:
  LocalDissection(Piece piece, std::vector<Placed>& placed) : piece_(std::move(piece)), placed_(placed) {
    outsiders_ = length(localiseColumns({&piece_.outside.index}, 0, 0));
  }

  void run(int first, int end) {
    split(piece_.graph, sequence(size()), first, end);
    std::vector<std::vector<int>> orders(leaves_.size());
    parallelFor("RFDDES::Partition::order", length(leaves_), [&](int j) { orders[j] = orderOf(leaves_[j]); });
    for (int j = 0; j < length(leaves_); ++j) {
      for (int k = 0; k < length(leaves_[j]); ++k) {
        placed_.push_back({piece_.names[leaves_[j][orders[j][k]]], {first + j, first + j + 1, k}});
      }
    }
  }

 private:
  [[nodiscard]] int size() const { return piece_.graph.rows(); }

  /// `graph` is that of the listed vertices.
  // NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the number of subdomains.
  void split(const Graph& graph, std::vector<int> vertices, int first, int end) {
    if (end - first == 1) return leaves_.push_back(std::move(vertices));
    pulse();
    constexpr int tries = 4;  // One leaves 3% more operations.
    const std::vector<Side> sides = vertexSeparator(graph, picked(piece_.weights, vertices), tries);
    std::array<std::vector<int>, 2> halves;
    for (int k = 0; k < length(vertices); ++k) {
      const int name = piece_.names[vertices[k]];
      if (sides[k] == Side::between) placed_.push_back({name, {first, end, name}});
      if (sides[k] != Side::between) halves[static_cast<int>(sides[k])].push_back(k);
    }
    if (halves[0].size() > halves[1].size()) std::swap(halves[0], halves[1]);  // An odd subdomain goes to the right.
    const std::array<int, 3> bounds{first, (first + end) / 2, end};
    for (const int k : {0, 1}) {
      const bool isLeaf = bounds[k + 1] - bounds[k] == 1;
      split(isLeaf ? Graph() : subgraph(graph, halves[k]), picked(vertices, halves[k]), bounds[k], bounds[k + 1]);
    }
  }

  /// The order knows the separators around the leaf, and so keeps their neighbours for last.
  [[nodiscard]] std::vector<int> orderOf(const std::vector<int>& leaf) const {
    Graph rows;
    for (const int v : leaf) {
      rows.index.insert(rows.index.end(), piece_.graph[v].begin(), piece_.graph[v].end());
      for (const int u : piece_.outside[v]) rows.index.push_back(size() + u);
      rows.endRow();
    }
    std::vector<int> numbers(size() + outsiders_, -1);
    int count = 0;
    for (const int v : leaf) numbers[v] = count++;
    for (int& u : rows.index) u = numbers[u] >= 0 ? numbers[u] : numbers[u] = count++;
    mirrorBorder(rows, count);
    return subdomainOrder(rows, length(leaf), picked(piece_.weights, leaf));
  }

  Piece piece_;
  std::vector<Placed>& placed_;
  int outsiders_ = 0;
  std::vector<std::vector<int>> leaves_;
};

/// The levels of the tree that span several ranks.
class Dissection {
 public:
  Dissection(int ranks, int parts) : ranks_(ranks), parts_(parts) {}

  /// Collective over `group`, which holds the ranks from `lowest` on.
  // NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the number of ranks.
  void run(const Comm& group, int lowest, Piece piece) {
    const int half = group.size() / 2;
    const int first = firstPart(lowest, ranks_, parts_);
    const int middle = firstPart(lowest + half, ranks_, parts_);
    const int end = firstPart(lowest + group.size(), ranks_, parts_);
    if (first == end) return;
    if (group.size() == 1) return LocalDissection(std::move(piece), placed).run(first, end);

    const SpreadGraph spread(group, std::move(piece.graph));
    std::vector<Side> sides(spread.graph.rows(), middle == end ? Side::left : Side::right);
    if (first < middle && middle < end) {
      // Every rank that has a subdomain gets the same weight.
      const double left = std::min(middle - first, half);
      sides = bisect(spread, piece.weights, left / (left + std::min(end - middle, group.size() - half)));
    }
    for (int v = 0; v < length(sides); ++v) {
      if (sides[v] == Side::between) placed.push_back({piece.names[v], {first, end, piece.names[v]}});
    }
    piece = halved(spread, piece, sides);

    const bool onRight = group.rank() >= half;
    const Comm subgroup = group.split(onRight ? 1 : 0);
    group.inGroups(subgroup, [&] { run(subgroup, lowest + (onRight ? half : 0), std::move(piece)); });
  }

  std::vector<Placed> placed;

 private:
  /// Collective. Spreads each side evenly over its half of the ranks.
  static Piece halved(const SpreadGraph& spread, const Piece& piece, const std::vector<Side>& sides) {
    const Comm& comm = spread.comm;
    const std::array<int, 3> bounds{0, comm.size() / 2, comm.size()};
    std::vector<int> targets(sides.size(), Migration::nowhere);
    for (const int side : {0, 1}) {
      const auto isHere = [side](Side other) { return static_cast<int>(other) == side; };
      const std::vector<int> offsets =
          comm.offsets(static_cast<int>(std::count_if(sides.begin(), sides.end(), isHere)));
      for (int v = 0, next = offsets[comm.rank()]; v < length(sides); ++v) {
        if (isHere(sides[v]))
          targets[v] = bounds[side] + rankOfPart(next++, bounds[side + 1] - bounds[side], offsets.back());
      }
    }
    const Migration migration(comm, spread.halo, targets);
    const auto stays = [&](int /*v*/, int u) { return migration.numbers()[u] != Migration::nowhere; };
    const std::vector<int> names = spread.halo.extended(piece.names);
    Graph outside;
    for (int v = 0; v < length(sides); ++v) {
      outside.index.insert(outside.index.end(), piece.outside[v].begin(), piece.outside[v].end());
      for (const int u : spread.graph[v]) {
        if (!stays(v, u)) outside.index.push_back(names[u]);
      }
      outside.endRow();
    }
    Piece result{migration.move(spread.graph, stays), migration.moveLists(outside), migration.move(piece.weights),
                 migration.move(piece.names)};
    const int start = comm.rank() >= bounds[1] ? migration.offsets()[bounds[1]] : 0;
    for (int& u : result.graph.index) u -= start;
    return result;
  }

  int ranks_;
  int parts_;
};

}  // namespace

std::vector<Position> dissect(const Comm& comm, Graph graph, std::vector<int> weights, int parts) {
  const int rows = graph.rows();
  const std::vector<int> offsets = comm.offsets(rows);
  std::vector<int> names(rows);
  std::iota(names.begin(), names.end(), offsets[comm.rank()]);
  Dissection dissection(comm.size(), parts);
  dissection.run(comm, 0,
                 {std::move(graph), {std::vector<Offset>(rows + 1, 0), {}}, std::move(weights), std::move(names)});

  std::vector<std::vector<Placed>> answers(comm.size());
  for (const Placed& vertex : dissection.placed) answers[ownerOf(offsets, vertex.name)].push_back(vertex);
  std::vector<Position> positions(rows);
  for (const Placed& vertex : joined(comm.exchange(std::move(answers)))) {
    positions[vertex.name - offsets[comm.rank()]] = vertex.position;
  }
  return positions;
}

}  // namespace RFDDES
