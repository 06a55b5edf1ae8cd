// Moves rows to other ranks, where they are numbered rank by rank again.
#pragma once

#include <algorithm>
#include <numeric>
#include <type_traits>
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
  Migration(Comm comm, const Exchange& halo, const std::vector<int>& targets)
      : comm_(std::move(comm)), rows_(length(targets)) {
    std::vector<std::vector<int>> byTarget(comm_.size());
    for (int i = 0; i < rows_; ++i) {
      if (targets[i] != nowhere) byTarget[targets[i]].push_back(i);
    }
    staying_ = std::exchange(byTarget[comm_.rank()], {});
    leaving_ = joined(std::move(byTarget));
    route_ = Route(comm_, picked(targets, leaving_));
    offsets_ = comm_.offsets(route_.arrivals() + length(staying_));
    const int first = offsets_[comm_.rank()];
    const int below = route_.arrivalsFromBelow();
    const std::vector<int> given = mapped(sequence(route_.arrivals()), [&](int k) { return first + placeOf(k); });
    std::vector<int> told(leaving_.size());
    route_.sendBack(given.data(), 1, told.data());
    numbers_.assign(rows_, nowhere);
    for (int k = 0; k < length(leaving_); ++k) numbers_[leaving_[k]] = told[k];
    for (int k = 0; k < length(staying_); ++k) numbers_[staying_[k]] = first + below + k;
    numbers_ = halo.extended(numbers_);
  }

  [[nodiscard]] const std::vector<int>& offsets() const { return offsets_; }
  /// The new global number of each row and ghost.
  [[nodiscard]] const std::vector<int>& numbers() const { return numbers_; }
  /// Fetches the old rows from the moved ones, if none was dropped.
  [[nodiscard]] Exchange wayBack() const { return {comm_, offsets_, {numbers_.begin(), numbers_.begin() + rows_}}; }

  template <class T>
  [[nodiscard]] std::vector<T> move(const std::vector<T>& values) const {
    std::vector<T> moved = route_.sent(picked(values, leaving_));
    const std::vector<T> own = picked(values, staying_);
    moved.insert(moved.begin() + route_.arrivalsFromBelow(), own.begin(), own.end());
    return moved;
  }

  /// The entries (i, j) that pass keep(i, j), with the new global numbers as columns.
  template <class Keep>
  [[nodiscard]] Graph move(const Graph& graph, const Keep& keep) const {
    return moveRows(graph, keep, lengthsOf(graph, keep), [&](int column) { return numbers_[column]; });
  }

  template <class Keep>
  [[nodiscard]] Sparse move(const Sparse& matrix, const Keep& keep) const {
    const std::vector<int> lengths = lengthsOf(matrix, keep);
    Sparse result;
    static_cast<Graph&>(result) = moveRows(matrix, keep, lengths, [&](int column) { return numbers_[column]; });
    result.value = moveEntries(matrix, keep, lengths, result, [&](Offset k) { return matrix.value[k]; });
    return result;
  }

  /// One list for each row, as it is.
  [[nodiscard]] Graph moveLists(const Graph& lists) const {
    const auto all = [](int /*row*/, int /*item*/) { return true; };
    return moveRows(lists, all, lengthsOf(lists, all), [](int item) { return item; });
  }

 private:
  /// Of the row that arrives k-th, among the moved ones.
  [[nodiscard]] int placeOf(int k) const { return k < route_.arrivalsFromBelow() ? k : k + length(staying_); }

  template <class Keep>
  [[nodiscard]] std::vector<int> lengthsOf(const Graph& graph, const Keep& keep) const {
    return mapped(sequence(rows_), [&](int i) {
      if (numbers_[i] == nowhere) return 0;
      return static_cast<int>(std::count_if(graph[i].begin(), graph[i].end(), [&](int j) { return keep(i, j); }));
    });
  }

  template <class Keep, class Rename>
  [[nodiscard]] Graph moveRows(const Graph& graph, const Keep& keep, const std::vector<int>& lengths,
                               const Rename& rename) const {
    Graph result;
    for (const int count : move(lengths)) result.start.push_back(result.start.back() + count);
    result.index = moveEntries(graph, keep, lengths, result, [&](Offset k) { return rename(graph.index[k]); });
    return result;
  }

  /// `moved` has the starts of the rows that arrive.
  template <class Keep, class Value, class T = std::invoke_result_t<Value, Offset>>
  [[nodiscard]] std::vector<T> moveEntries(const Graph& graph, const Keep& keep, const std::vector<int>& lengths,
                                           const Graph& moved, const Value& value) const {
    const auto pack = [&](const std::vector<int>& rows, T* entry) {
      for (const int i : rows) {
        const Offset first = graph.start[i];
        const Offset end = graph.start[i + 1];
        const bool isWhole = lengths[i] == end - first;
        for (Offset k = first; isWhole && k < end; ++k) *entry++ = value(k);
        for (Offset k = first; !isWhole && k < end; ++k) {
          if (keep(i, graph.index[k])) *entry++ = value(k);
        }
      }
    };
    const std::vector<int> leavingLengths = picked(lengths, leaving_);
    const Buffer<T> entries(std::accumulate(leavingLengths.begin(), leavingLengths.end(), std::size_t{0}));
    pack(leaving_, entries.data());
    const int below = route_.arrivalsFromBelow();
    const std::vector<int> arrivingLengths = mapped(sequence(route_.arrivals()), [&](int k) {
      return static_cast<int>(moved.start[placeOf(k) + 1] - moved.start[placeOf(k)]);
    });
    std::vector<T> arrived(moved.entries());
    route_.sendLists(entries.data(), leavingLengths, arrived.data(), arrivingLengths);
    // This rank's own rows go between those from below and from above.
    const Offset own = moved.start[below + length(staying_)] - moved.start[below];
    if (own > 0) std::copy_backward(arrived.begin() + moved.start[below], arrived.end() - own, arrived.end());
    pack(staying_, arrived.data() + moved.start[below]);
    return arrived;
  }

  Comm comm_;
  int rows_;
  std::vector<int> staying_;
  std::vector<int> leaving_;  ///< By their target.
  Route route_;
  std::vector<int> offsets_;
  std::vector<int> numbers_;
};

}  // namespace RFDDES
