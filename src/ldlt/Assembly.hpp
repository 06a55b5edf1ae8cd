// A plan for adding the ranks' parts of symmetric matrices into a TiledFront.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "ldlt/TiledFront.hpp"

namespace RFDDES {

class Assembly {
 public:
  Assembly() = default;
  /// Collective. This rank has the entries in these rows and columns of the front that are not left of its diagonal.
  /// Both lists ascend.
  Assembly(Comm comm, const Tiling& tiling, const std::vector<int>& rows, const std::vector<int>& columns);

  /// Collective. rowOf(i)[j] is the entry in rows[i] and columns[j]. They are added in the order of the ranks, and go
  /// in bands of rows, so that few are under way at once.
  template <class T, class Rows>
  void add(const Rows& rowOf, const TiledFront<T>& front) const {
    for (int top = 0; top < size_; top += bandRows_) {
      std::vector<std::vector<T>> parcels(comm_.size());
      for (int rank = 0; rank < comm_.size(); ++rank) {
        const Patch& patch = outgoing_[rank];
        parcels[rank].resize(patch.entries(patch.rowsAbove(top), patch.rowsAbove(top + bandRows_)));
        T* entry = parcels[rank].data();
        for (int i = patch.rowsAbove(top), end = patch.rowsAbove(top + bandRows_); i < end; ++i) {
          const auto row = rowOf(patch.rows[i]);
          for (int j = patch.firsts[i]; j < length(patch.columns); ++j) *entry++ = row[patch.columns[j]];
        }
      }
      addBand(top, std::move(parcels), front);
    }
  }

 private:
  /// The entries that pass between two ranks: those of rows[i] in the columns from columns[firsts[i]] on.
  struct Patch {
    std::vector<int> rows;
    std::vector<int> columns;
    std::vector<int> firsts;
    std::vector<int> places;  ///< Of the rows in the front.

    [[nodiscard]] int rowsAbove(int place) const;
    [[nodiscard]] std::size_t entries(int firstRow, int endRow) const;
  };

  template <class T>
  void addBand(int top, std::vector<std::vector<T>> parcels, const TiledFront<T>& front) const;

  int size_ = 0;
  int bandRows_ = 1;
  Comm comm_;
  std::vector<Patch> outgoing_;
  std::vector<Patch> incoming_;
};

}  // namespace RFDDES
