// Moves rows to other ranks, where they are numbered rank by rank again.
#pragma once

#include <numeric>
#include <vector>

#include "partition/RowPencil.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// The first part of a rank. Its parts end where those of the next rank start.
inline int firstPart(int rank, int ranks, int parts) {
  return static_cast<int>((Offset{rank} * parts + ranks - 1) / ranks);
}

inline int rankOfPart(int part, int ranks, int parts) {
  return static_cast<int>(Offset{part} * ranks / parts);
}

/// Every call is collective.
class Migration {
 public:
  /// Sends row i of the pencil to rank targets[i].
  Migration(const RowPencil& pencil, std::vector<int> targets) : comm_(pencil.comm), targets_(std::move(targets)) {
    std::vector<int> counts(comm_.size(), 0);
    for (const int rank : targets_) ++counts[rank];
    offsets_ = comm_.offsets(length(move(targets_)));
    std::vector<int> next = comm_.sumBelow(counts);
    for (const int rank : targets_) numbers_.push_back(offsets_[rank] + next[rank]++);
    numbers_ = pencil.halo.extended(numbers_);
  }

  [[nodiscard]] const std::vector<int>& offsets() const { return offsets_; }
  /// The new global number of each row and ghost of the pencil.
  [[nodiscard]] const std::vector<int>& numbers() const { return numbers_; }
  /// Fetches the rows of the pencil from the moved ones.
  [[nodiscard]] Exchange wayBack() const {
    return {comm_, offsets_, {numbers_.begin(), numbers_.begin() + length(targets_)}};
  }

  template <class T>
  [[nodiscard]] std::vector<T> move(const std::vector<T>& values) const {
    std::vector<std::vector<T>> outgoing(comm_.size());
    for (int i = 0; i < length(targets_); ++i) outgoing[targets_[i]].push_back(values[i]);
    return delivered(std::move(outgoing));
  }

  /// The entries (i, j) that pass keep(i, j), with the new global numbers as columns.
  template <class Keep>
  [[nodiscard]] Graph move(const Graph& graph, const Keep& keep) const {
    std::vector<int> lengths(graph.rows(), 0);
    Graph result;
    result.index = moveEntries<int>(graph, keep, [&](int i, Offset k) {
      ++lengths[i];
      return numbers_[graph.index[k]];
    });
    for (const int count : move(lengths)) result.start.push_back(result.start.back() + count);
    return result;
  }

  template <class Keep>
  [[nodiscard]] Sparse move(const Sparse& matrix, const Keep& keep) const {
    return {move(static_cast<const Graph&>(matrix), keep),
            moveEntries<double>(matrix, keep, [&](int /*row*/, Offset k) { return matrix.value[k]; })};
  }

 private:
  template <class T, class Keep, class Value>
  [[nodiscard]] std::vector<T> moveEntries(const Graph& graph, const Keep& keep, const Value& value) const {
    std::vector<std::size_t> most(comm_.size(), 0);
    for (int i = 0; i < graph.rows(); ++i) most[targets_[i]] += graph[i].size();
    std::vector<std::vector<T>> outgoing(comm_.size());
    for (int r = 0; r < comm_.size(); ++r) outgoing[r].reserve(most[r]);
    for (int i = 0; i < graph.rows(); ++i) {
      for (Offset k = graph.start[i]; k < graph.start[i + 1]; ++k) {
        if (keep(i, graph.index[k])) outgoing[targets_[i]].push_back(value(i, k));
      }
    }
    return delivered(std::move(outgoing));
  }

  template <class T>
  [[nodiscard]] std::vector<T> delivered(std::vector<std::vector<T>> outgoing) const {
    std::vector<std::vector<T>> incoming = comm_.exchange(std::move(outgoing));
    std::vector<T> all;
    all.reserve(std::accumulate(incoming.begin(), incoming.end(), std::size_t{0},
                                [](std::size_t sum, const auto& list) { return sum + list.size(); }));
    for (std::vector<T>& list : incoming) {
      all.insert(all.end(), list.begin(), list.end());
      list = std::vector<T>();
    }
    return all;
  }

  Comm comm_;
  std::vector<int> targets_;
  std::vector<int> offsets_;
  std::vector<int> numbers_;
};

}  // namespace RFDDES
