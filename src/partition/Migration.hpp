// Moves rows to other ranks, where they are numbered rank by rank again.
#pragma once

#include <utility>
#include <vector>

#include "kernels/Exchange.hpp"
#include "kernels/Sparse.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// The first part of a rank. Its parts end where those of the next rank start.
inline int firstPart(int rank, int ranks, int parts) {
  return static_cast<int>((Offset{rank} * parts + ranks - 1) / ranks);
}

inline int rankOfPart(int part, int ranks, int parts) {
  return static_cast<int>(Offset{part} * ranks / parts);
}

/// Every call is collective. A rank numbers the rows that it gets in the order of their old numbers.
class Migration {
 public:
  static constexpr int nowhere = -1;

  /// Sends row i to rank targets[i], or drops it. `halo` fetches the ghosts that the columns refer to.
  Migration(Comm comm, const Exchange& halo, std::vector<int> targets)
      : comm_(std::move(comm)), targets_(std::move(targets)) {
    std::vector<int> counts(comm_.size(), 0);
    for (const int rank : targets_) {
      if (rank != nowhere) ++counts[rank];
    }
    offsets_ = comm_.offsets(length(move(targets_)));
    std::vector<int> next = comm_.sumBelow(counts);
    for (const int rank : targets_) numbers_.push_back(rank == nowhere ? nowhere : offsets_[rank] + next[rank]++);
    numbers_ = halo.extended(numbers_);
  }

  [[nodiscard]] const std::vector<int>& offsets() const { return offsets_; }
  /// The new global number of each row and ghost.
  [[nodiscard]] const std::vector<int>& numbers() const { return numbers_; }
  /// Fetches the old rows from the moved ones, if none was dropped.
  [[nodiscard]] Exchange wayBack() const {
    return {comm_, offsets_, {numbers_.begin(), numbers_.begin() + length(targets_)}};
  }

  template <class T>
  [[nodiscard]] std::vector<T> move(const std::vector<T>& values) const {
    std::vector<std::vector<T>> outgoing(comm_.size());
    for (int i = 0; i < length(targets_); ++i) {
      if (targets_[i] != nowhere) outgoing[targets_[i]].push_back(values[i]);
    }
    return joined(comm_.exchange(std::move(outgoing)));
  }

  /// The entries (i, j) that pass keep(i, j), with the new global numbers as columns.
  template <class Keep>
  [[nodiscard]] Graph move(const Graph& graph, const Keep& keep) const {
    return moveRows(graph, keep, [&](int column) { return numbers_[column]; });
  }

  template <class Keep>
  [[nodiscard]] Sparse move(const Sparse& matrix, const Keep& keep) const {
    Sparse result;
    static_cast<Graph&>(result) = move(static_cast<const Graph&>(matrix), keep);
    result.value = moveEntries<double>(matrix, keep, [&](int /*row*/, Offset k) { return matrix.value[k]; });
    return result;
  }

  /// One list for each row, as it is.
  [[nodiscard]] Graph moveLists(const Graph& lists) const {
    return moveRows(
        lists, [](int /*row*/, int /*item*/) { return true; }, [](int item) { return item; });
  }

 private:
  template <class Keep, class Rename>
  [[nodiscard]] Graph moveRows(const Graph& graph, const Keep& keep, const Rename& rename) const {
    std::vector<int> lengths(graph.rows(), 0);
    Graph result;
    result.index = moveEntries<int>(graph, keep, [&](int i, Offset k) {
      ++lengths[i];
      return rename(graph.index[k]);
    });
    for (const int count : move(lengths)) result.start.push_back(result.start.back() + count);
    return result;
  }

  template <class T, class Keep, class Value>
  [[nodiscard]] std::vector<T> moveEntries(const Graph& graph, const Keep& keep, const Value& value) const {
    std::vector<std::size_t> most(comm_.size(), 0);
    for (int i = 0; i < graph.rows(); ++i) {
      if (targets_[i] != nowhere) most[targets_[i]] += graph[i].size();
    }
    std::vector<std::vector<T>> outgoing(comm_.size());
    for (int r = 0; r < comm_.size(); ++r) outgoing[r].reserve(most[r]);
    for (int i = 0; i < graph.rows(); ++i) {
      if (targets_[i] == nowhere) continue;
      std::vector<T>& list = outgoing[targets_[i]];
      for (Offset k = graph.start[i]; k < graph.start[i + 1]; ++k) {
        if (keep(i, graph.index[k])) list.push_back(value(i, k));
      }
    }
    return joined(comm_.exchange(std::move(outgoing)));
  }

  Comm comm_;
  std::vector<int> targets_;
  std::vector<int> offsets_;
  std::vector<int> numbers_;
};

}  // namespace RFDDES
