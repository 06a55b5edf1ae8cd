// Splits the ranks into groups, each with its own copy of the pencil, so that they can work on it independently.
#pragma once

#include <vector>

#include "problem/RowPencil.hpp"

namespace RFDDES {

/// Every call is collective over all groups. The copies number their rows as the original does.
class Replica {
 public:
  /// `groups` is at most the number of ranks.
  Replica(const RowPencil& original, int groups);

  [[nodiscard]] int group() const { return groupOf(original_.comm.rank()); }
  [[nodiscard]] int firstRank(int group) const;
  /// The ranks of this group. Whatever communicates on them runs in Comm::inGroups().
  [[nodiscard]] const Comm& comm() const { return comm_; }
  [[nodiscard]] RowPencil pencil() const;

  /// From one value for each row of the original on this rank, to one for each row of the copy.
  template <class T>
  [[nodiscard]] std::vector<T> copied(const std::vector<T>& values) const {
    const Comm& all = original_.comm;
    std::vector<std::vector<T>> outgoing(all.size());
    for (int g = 0; g < groups_; ++g) {
      const Offset members = firstRank(g + 1) - firstRank(g);
      outgoing[firstRank(g) + all.rank() * members / all.size()] = values;
    }
    std::vector<T> result;
    for (const auto& list : all.exchange(std::move(outgoing))) result.insert(result.end(), list.begin(), list.end());
    return result;
  }

  /// Fetches the rows of the original from a block on one group's copy, which has `rows` rows on this rank.
  [[nodiscard]] Exchange fromGroup(int source, int rows) const;

 private:
  [[nodiscard]] int groupOf(int rank) const;
  [[nodiscard]] Sparse copied(const Sparse& matrix) const;

  const RowPencil& original_;
  int groups_;
  Comm comm_;
};

}  // namespace RFDDES
