// How a dense symmetric matrix is spread over a group of ranks.
//
// Its rows and columns are cut alike into tiles, and those of the upper triangle are dealt out over a grid of ranks. A
// rank then talks to about one row and one column of the grid. The dealing goes back and forth, since the early rows of
// a triangle are the long ones.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "support/Comm.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

struct Tiling {
  std::vector<int> cuts{0};  ///< Where each tile starts, and then the order.
  int gridRows = 1;
  int gridColumns = 1;

  /// No tiles yet, on a grid that is about square. It may leave fewer ranks than one of its columns unused.
  static Tiling onGrid(int ranks) {
    const int rows = static_cast<int>(std::sqrt(ranks));
    return {{0}, rows, ranks / rows};
  }

  /// Appends so many tiles of about equal size, up to that order.
  void extend(int order, int count) {
    const int first = size();
    for (int k = 1; k <= count; ++k) cuts.push_back(first + static_cast<int>(1LL * (order - first) * k / count));
  }

  [[nodiscard]] int size() const { return cuts.back(); }
  [[nodiscard]] int tiles() const { return length(cuts) - 1; }
  [[nodiscard]] int width(int tile) const { return cuts[tile + 1] - cuts[tile]; }
  [[nodiscard]] int tileOf(int position) const { return ownerOf(cuts, position); }
  [[nodiscard]] int gridRow(int tile) const { return dealt(tile, gridRows); }
  [[nodiscard]] int gridColumn(int tile) const { return dealt(tile, gridColumns); }
  [[nodiscard]] int rankAt(int row, int column) const { return row * gridColumns + column; }
  [[nodiscard]] int owner(int rowTile, int columnTile) const {
    return rankAt(gridRow(rowTile), gridColumn(columnTile));
  }
  [[nodiscard]] bool hasRow(int rank, int tile) const { return rank / gridColumns == gridRow(tile); }
  [[nodiscard]] bool hasColumn(int rank, int tile) const {
    return rank < gridRows * gridColumns && rank % gridColumns == gridColumn(tile);
  }

  /// The ranks that have any tile of a row from a column on, starting with the owner of that one.
  [[nodiscard]] std::vector<int> alongRow(int rowTile, int firstTile) const {
    return distinct(firstTile, tiles(), gridColumns, [&](int tile) { return owner(rowTile, tile); });
  }
  /// The same for a column, from its tile on the diagonal up to the first row.
  [[nodiscard]] std::vector<int> alongColumn(int columnTile) const {
    return distinct(0, columnTile + 1, gridRows, [&](int up) { return owner(columnTile - up, columnTile); });
  }
  /// The rows of the grid that have any row of tiles from this one on.
  [[nodiscard]] std::vector<int> gridRowsFrom(int firstTile) const {
    return distinct(firstTile, tiles(), gridRows, [&](int tile) { return gridRow(tile); });
  }

  /// For each tile and for the end, how many of a rank's columns come before it.
  [[nodiscard]] std::vector<int> columnStarts(int rank) const {
    std::vector<int> starts{0};
    for (int tile = 0; tile < tiles(); ++tile)
      starts.push_back(starts.back() + (hasColumn(rank, tile) ? width(tile) : 0));
    return starts;
  }

  /// A rank's rows or columns, from a tile on.
  [[nodiscard]] std::vector<int> rowsOf(int rank, int firstTile) const {
    return listed(&Tiling::hasRow, rank, firstTile);
  }
  [[nodiscard]] std::vector<int> columnsOf(int rank, int firstTile) const {
    return listed(&Tiling::hasColumn, rank, firstTile);
  }

 private:
  static int dealt(int tile, int hands) { return tile / hands % 2 == 0 ? tile % hands : hands - 1 - tile % hands; }

  /// The values of a function on a range, in the order in which they turn up. There are at most `most`.
  template <class Function>
  static std::vector<int> distinct(int first, int end, int most, const Function& function) {
    std::vector<int> values;
    for (int k = first; k < end && length(values) < most; ++k) {
      if (std::find(values.begin(), values.end(), function(k)) == values.end()) values.push_back(function(k));
    }
    return values;
  }

  [[nodiscard]] std::vector<int> listed(bool (Tiling::*has)(int, int) const, int rank, int firstTile) const {
    std::vector<int> positions;
    for (int tile = firstTile; tile < tiles(); ++tile) {
      for (int i = cuts[tile]; (this->*has)(rank, tile) && i < cuts[tile + 1]; ++i) positions.push_back(i);
    }
    return positions;
  }
};

}  // namespace RFDDES
