// How the columns of L are stored: in the order in which a sweep reads them, and with no upper triangle to speak of.
//
// The pivots of a front are cut into panels, and the rows of a panel into slabs. A slab is column-major. First come the
// slabs beside the panel's own pivots, each of which ends with its diagonal block, and then those of the later rows.
#pragma once

#include <algorithm>

#include "kernels/Sparse.hpp"

namespace RFDDES {

/// The sums of so many rows, on four registers each, leave eight registers of AVX-512 free.
constexpr int slabRows = 6;
/// The right-hand sides of so many pivots stay in the first-level cache.
constexpr int panelPivots = 16 * slabRows;

/// The entries of a panel with `width` pivots, and `below` more rows.
constexpr Offset panelEntries(Offset width, Offset below) {
  const Offset full = width / slabRows * slabRows;
  return full * (full + slabRows) / 2 + (width - full + below) * width;
}

constexpr Offset frontEntries(int size, int pivots) {
  Offset entries = 0;
  for (int first = 0; first < pivots; first += panelPivots) {
    const int width = std::min(int{panelPivots}, pivots - first);
    entries += panelEntries(width, size - first - width);
  }
  return entries;
}

/// Where the diagonal entry of a front's pivot `k` stands.
constexpr Offset pivotPlace(int size, int pivots, int k) {
  const int first = k / panelPivots * panelPivots;
  const int top = (k - first) / slabRows * slabRows;
  const int height = std::min(int{slabRows}, pivots - first - top);
  return frontEntries(size, first) + panelEntries(top, 0) + (k - first) * height + (k - first - top);
}

/// Stores the columns from `begin`, where a panel starts, to `end` of a column-major square in slabs.
template <class T, class Stored>
void storeSlabs(const T* columns, int size, int begin, int end, Stored* slabs) {
  for (int first = begin; first < end; first += panelPivots) {
    const int last = std::min(end, first + panelPivots);
    for (int top = first; top < size;) {
      const int height = std::min(int{slabRows}, (top < last ? last : size) - top);
      const T* source = columns + Offset{first} * size + top;
      for (int k = first; k < std::min(last, top + height); ++k, source += size, slabs += height) {
        if (height == slabRows) {
          for (int r = 0; r < slabRows; ++r) slabs[r] = static_cast<Stored>(source[r]);
        } else {
          for (int r = 0; r < height; ++r) slabs[r] = static_cast<Stored>(source[r]);
        }
      }
      top += height;
    }
  }
}

}  // namespace RFDDES
