// The rows that one rank reads of a matrix, and writes of a vector.
#pragma once

#include <algorithm>

namespace RFDDES {

struct RowRange {
  int begin = 0;
  int end = 0;

  [[nodiscard]] int size() const { return end - begin; }
  [[nodiscard]] bool contains(int row) const { return row >= begin && row < end; }
};

/// One of several readers' share of the rows: Tpetra's contiguous uniform map.
struct Share {
  int rank = 0;
  int ranks = 1;

  [[nodiscard]] RowRange rows(int size) const {
    const auto start = [&](int r) { return r * (size / ranks) + std::min(r, size % ranks); };
    return {start(rank), start(rank + 1)};
  }

  [[nodiscard]] int owner(int row, int size) const {
    const int shorter = size / ranks;
    const int inLongerShares = (size % ranks) * (shorter + 1);
    return row < inLongerShares ? row / (shorter + 1) : size % ranks + (row - inLongerShares) / shorter;
  }
};

}  // namespace RFDDES
