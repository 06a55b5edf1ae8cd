// A plan for adding the ranks' parts of symmetric matrices into a TiledFront.
#pragma once

#include <algorithm>
#include <vector>

#include "ldlt/TiledFront.hpp"

namespace RFDDES {

class Assembly {
 public:
  Assembly() = default;
  /// Collective. This rank has the entries in these rows and columns of the front that are not left of its diagonal.
  /// Both lists ascend.
  Assembly(Comm comm, const Tiling& tiling, const std::vector<int>& rows, const std::vector<int>& columns);

  /// rowOf(i)[j] is the entry in rows[i] and columns[j]. Returns what each rank is to get.
  template <class T, class Rows>
  [[nodiscard]] std::vector<std::vector<T>> pack(const Rows& rowOf) const {
    std::vector<std::vector<T>> parcels(comm_.size());
    for (int rank = 0; rank < comm_.size(); ++rank) {
      const Patch& patch = outgoing_[rank];
      parcels[rank].resize(patch.entries());
      T* entry = parcels[rank].data();
      for (int i = 0; i < length(patch.rows); ++i) {
        const auto row = rowOf(patch.rows[i]);
        for (int j = patch.firsts[i]; j < length(patch.columns); ++j) *entry++ = row[patch.columns[j]];
      }
    }
    return parcels;
  }

  /// Collective. Adds them in the order of the ranks.
  template <class T>
  void add(std::vector<std::vector<T>> parcels, const TiledFront<T>& front) const;

 private:
  /// The entries that pass between two ranks: those of rows[i] in the columns from columns[firsts[i]] on.
  struct Patch {
    std::vector<int> rows;
    std::vector<int> columns;
    std::vector<int> firsts;

    [[nodiscard]] std::size_t entries() const;
  };

  Comm comm_;
  std::vector<Patch> outgoing_;
  std::vector<Patch> incoming_;
};

}  // namespace RFDDES
