// How a dense symmetric matrix is stored during a factorisation.
#pragma once

#include <algorithm>
#include <cstddef>

namespace RFDDES {

/// The products of a front go by strips of columns no wider than this, and so also use that much above the diagonal.
constexpr int widestStrip = 240;

/// The columns of a lower triangle in steps, each of which is a column-major rectangle from its first row down.
struct Stairs {
  int size = 0;
  int tread = widestStrip;  ///< The columns of one step.

  /// A single step.
  static Stairs square(int size) { return {size, std::max(size, 1)}; }

  [[nodiscard]] int stride(int column) const { return size - column / tread * tread; }
  /// Entry (i, column) is at this plus i.
  [[nodiscard]] std::ptrdiff_t start(int column) const {
    const std::ptrdiff_t top = size - stride(column);
    return top * (2 * size - top + tread) / 2 + (column - top) * stride(column) - top;
  }
  [[nodiscard]] std::ptrdiff_t entries() const { return size > 0 ? start(size - 1) + size : 0; }
};

}  // namespace RFDDES
