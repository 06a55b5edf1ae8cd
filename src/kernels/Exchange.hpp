// A reusable plan for fetching rows of a distributed block from their owners.
#pragma once

#include <vector>

#include "kernels/Dense.hpp"
#include "kernels/Route.hpp"

namespace RFDDES {

/// It packs the rows of the solver's row-major blocks for Tpetra's Distributor, as an Import does for multivectors.
class Exchange {
 public:
  Exchange() = default;
  /// Collective. Rank r owns the rows from offsets[r] to offsets[r + 1]; this rank wants the rows `wanted`.
  Exchange(Comm comm, const std::vector<int>& offsets, const std::vector<int>& wanted);

  /// Follows a reordering in which owned row i moved to position[i].
  void renumberOwned(const std::vector<int>& position);

  /// Collective. Row i of `wanted` becomes the row that it stands for.
  template <class T = double>
  void fetch(const ViewOf<T>& owned, const ViewOf<T>& wanted) const;
  /// Collective. Each row of `wanted` is added to the row that it stands for.
  template <class T = double>
  void addBack(const ViewOf<T>& wanted, const ViewOf<T>& owned) const;
  /// Collective. `owned` followed by the wanted entries.
  template <class T>
  [[nodiscard]] std::vector<T> extended(const std::vector<T>& owned) const {
    std::vector<double> all(owned.begin(), owned.end());
    const int count = static_cast<int>(owned.size());
    const auto added = static_cast<int>(wantedHere_.size() + wantedElsewhere_.size());
    all.resize(count + added);
    fetch({all.data(), count, 1, 1}, {all.data() + count, added, 1, 1});
    return {all.begin(), all.end()};
  }

 private:
  Route toOwners_;
  /// Positions in the wanted list: of this rank's own rows, and of the others by their owner.
  std::vector<int> wantedHere_;
  std::vector<int> wantedElsewhere_;
  /// The owned rows behind the former, and those that the other ranks want.
  std::vector<int> ownedForHere_;
  std::vector<int> ownedForOthers_;
};

}  // namespace RFDDES
