// A reusable plan for fetching rows of a distributed block from their owners.
#pragma once

#include <vector>

#include "kernels/Dense.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// Tpetra's Import does this for column-major multivectors; the solver's blocks are row-major.
class Exchange {
 public:
  Exchange() = default;
  /// Collective. Rank r owns the rows from offsets[r] to offsets[r + 1]; this rank wants the rows `wanted`.
  Exchange(Comm comm, const std::vector<int>& offsets, const std::vector<int>& wanted);

  /// The owned rows that some other rank wants.
  [[nodiscard]] std::vector<int> sharedRows() const;
  /// Follows a reordering in which owned row i moved to position[i].
  void renumberOwned(const std::vector<int>& position);

  /// Collective. Row i of `wanted` becomes the row that it stands for.
  void fetch(const View& owned, const View& wanted) const;
  /// Collective. Each row of `wanted` is added to the row that it stands for.
  void addBack(const View& wanted, const View& owned) const;
  /// Collective. `owned` followed by the wanted entries.
  template <class T>
  [[nodiscard]] std::vector<T> extended(const std::vector<T>& owned) const {
    std::vector<double> all(owned.begin(), owned.end());
    const int count = static_cast<int>(owned.size());
    all.resize(count + wantedCount_);
    fetch({all.data(), count, 1, 1}, {all.data() + count, wantedCount_, 1, 1});
    return {all.begin(), all.end()};
  }

 private:
  struct Link {
    int rank;
    std::vector<int> rows;
  };
  void move(const View& source, const std::vector<Link>& outgoing, const View& target,
            const std::vector<Link>& incoming, bool accumulate) const;

  Comm comm_;
  int wantedCount_ = 0;
  std::vector<Link> owners_;   ///< Positions in the wanted list, by owner.
  std::vector<Link> clients_;  ///< Owned rows, by the rank that wants them.
};

}  // namespace RFDDES
