#include "symbolic/Nodes.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "support/Hash.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// A node is given by its leader, which is a row or a ghost that leads itself. Any choice of leaders gives a valid
/// graph, so neither rule below needs to be sure.
class Grouping {
 public:
  Grouping(const RowPencil& pencil, const Graph& graph, const std::vector<int>& aside)
      : pencil_(pencil),
        graph_(graph),
        aside_(aside),
        numbers_(mapped(sequence(length(aside)), [&](int j) { return pencil.globalNumber(j); })) {}

  /// Collective. Unknowns with the same neighbours, themselves included, follow the first of them.
  [[nodiscard]] std::vector<int> byPattern() const {
    const std::vector<std::uint64_t> codes = mapped(numbers_, [](int number) { return scrambled(number + 1); });
    std::vector<double> sums(rows(), -1);
    for (int i = 0; i < rows(); ++i) {
      std::uint64_t sum = codes[i];
      for (const int j : graph_[i]) sum += codes[j];
      if (aside_[i] == 0) sums[i] = shortened(sum);
    }
    sums = pencil_.halo.extended(sums);
    std::vector<int> leaders = sequence(rows());
    for (int i = 0; i < rows(); ++i) {
      for (const int j : graph_[i]) {
        if (sums[j] == sums[i] && numbers_[j] < numbers_[leaders[i]]) leaders[i] = j;
      }
    }
    const std::vector<int> followed = pencil_.halo.extended(picked(numbers_, leaders));
    for (int i = 0; i < rows(); ++i) {
      if (aside_[i] != 0 || followed[leaders[i]] != numbers_[leaders[i]]) leaders[i] = i;
    }
    return leaders;
  }

  /// Collective. On a regular mesh many entries cancel, and an export leaves them out, so that no two patterns agree.
  /// This takes consecutive unknowns together if the blocks that they form are filled well enough.
  [[nodiscard]] std::optional<std::vector<int>> byBlocks() const {
    // The blocks of trilinear bricks are 0.63 full. Pairs of unknowns on a scalar grid give a half, or a little more
    // at its edges.
    constexpr double leastFilling = 0.58;
    for (const int size : {6, 3, 2}) {
      if (pencil_.size() % size != 0 || filling(size) < leastFilling) continue;
      std::vector<int> leaders = sequence(rows());
      for (int i = 1; i < rows(); ++i) {
        if (numbers_[i] % size != 0 && aside_[i] + aside_[i - 1] == 0) leaders[i] = leaders[i - 1];
      }
      return leaders;
    }
    return std::nullopt;
  }

  /// Each imaginary part follows its real part, and that only another real one. Where the entries are real, the two
  /// are not even neighbours, and a cut would part them.
  void joinComplexParts(std::vector<int>& leaders) const {
    for (int i = 0; i < rows(); ++i) {
      const bool isImaginary = numbers_[i] % 2 != 0;
      if (isImaginary || numbers_[leaders[i]] % 2 != 0) leaders[i] = i;
      if (isImaginary && i > 0 && aside_[i] + aside_[i - 1] == 0) leaders[i] = leaders[i - 1];
    }
  }

  /// Collective.
  [[nodiscard]] Nodes nodesOf(const std::vector<int>& leaders) const {
    const Comm& comm = pencil_.comm;
    Nodes nodes;
    std::vector<int> own(rows(), -1);
    int count = 0;
    for (int i = 0; i < rows(); ++i) {
      if (leaders[i] == i && aside_[i] == 0) own[i] = count++;
    }
    const std::vector<int> offsets = comm.offsets(count);
    const int first = offsets[comm.rank()];
    for (int& node : own) node += node >= 0 ? first : 0;
    nodes.ofRow = pencil_.halo.extended(picked(pencil_.halo.extended(own), leaders));

    // A row whose leader is elsewhere tells its owner of its neighbours, and by the node itself that it is a member.
    std::vector<std::vector<Entry>> remote(comm.size());
    std::vector<Entry> members;
    for (int i = 0; i < rows(); ++i) {
      const int node = nodes.ofRow[i];
      if (node < 0) continue;
      if (leaders[i] < rows()) {
        members.push_back({node - first, i, 0});
        continue;
      }
      const int owner = ownerOf(offsets, node);
      remote[owner].push_back({node - offsets[owner], node, 0});
      int last = node;
      for (const int j : graph_[i]) {
        const int other = nodes.ofRow[j];
        if (other < 0 || other == node || std::exchange(last, other) == other) continue;
        remote[owner].push_back({node - offsets[owner], other, 0});
      }
    }
    join(fromEntries(count, members), fromEntries(count, joined(comm.exchange(std::move(remote)))), leaders, first,
         nodes);
    return nodes;
  }

 private:
  [[nodiscard]] int rows() const { return pencil_.rows(); }

  /// Collective. From a sample of the rows.
  [[nodiscard]] double filling(int size) const {
    constexpr int sampled = 7;  // One block of rows in so many. It is prime, so as not to meet the period of a grid.
    std::vector<double> sums{0, 0};
    std::vector<int> blocks;
    for (int i = (size - pencil_.offsets[pencil_.comm.rank()] % size) % size; i + size <= rows(); i += sampled * size) {
      blocks.assign(1, numbers_[i] / size);
      for (int row = i; row < i + size; ++row) {
        for (const int j : graph_[row]) blocks.push_back(numbers_[j] / size);
      }
      sums[0] += length(blocks) - 1 + size;
      sortUnique(blocks);
      sums[1] += square(size) * length(blocks);
    }
    pencil_.comm.sum(sums);
    return sums[0] / std::max(sums[1], 1.0);
  }

  /// Gives each node the neighbours of its `members` here, and those `told` by other ranks.
  void join(const Graph& members, const Graph& told, const std::vector<int>& leaders, int first, Nodes& nodes) const {
    std::vector<int> seenBy(numbers_.size(), -1);
    std::vector<int> list;
    for (int node = 0; node < members.rows(); ++node) {
      list.assign(told[node].begin(), told[node].end());
      nodes.sizes.push_back(length(members[node]) +
                            static_cast<int>(std::count(list.begin(), list.end(), first + node)));
      for (const int i : members[node]) {
        for (const int j : graph_[i]) {
          if (std::exchange(seenBy[j < rows() ? leaders[j] : j], node) != node) list.push_back(nodes.ofRow[j]);
        }
      }
      sortUnique(list);
      for (const int other : list) {
        if (other >= 0 && other != first + node) nodes.graph.index.push_back(other);
      }
      nodes.graph.endRow();
    }
  }

  const RowPencil& pencil_;
  const Graph& graph_;
  const std::vector<int>& aside_;
  std::vector<int> numbers_;  ///< The global ones of the rows and ghosts.
};

}  // namespace

Nodes findNodes(const RowPencil& pencil, const Graph& graph, const std::vector<int>& aside) {
  const Grouping grouping(pencil, graph, aside);
  std::vector<int> leaders = grouping.byPattern();
  int followers = 0;
  for (int i = 0; i < pencil.rows(); ++i) followers += leaders[i] != i ? 1 : 0;
  // With two unknowns at each node, half of the rows would follow another.
  if (3 * pencil.comm.total(followers) < pencil.size()) leaders = grouping.byBlocks().value_or(leaders);
  if (pencil.form.complex) grouping.joinComplexParts(leaders);
  return grouping.nodesOf(leaders);
}

}  // namespace RFDDES
