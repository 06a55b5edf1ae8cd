// Nested dissection of the graph of |A| + |M| (George, SIAM J. Numer. Anal. 10, 1973).
//
// One binary tree gives the ranks, the subdomains, the interface and the order of elimination. Its leaves are the
// subdomains, numbered from left to right, and each of its other branches is a separator. A branch is named by the
// range of the leaves under it, so the tree needs no storage beyond the position of each row, and any level of it can
// be read off these ranges. Two rows share an entry only if the range of one holds that of the other.
#pragma once

#include <array>
#include <vector>

#include "problem/RowPencil.hpp"

namespace RFDDES {

/// Where a row stands in the tree.
struct Position {
  int first = 0;  ///< The subdomains under its branch, from `first` to before `end`.
  int end = 0;
  int place = 0;  ///< The order within the branch. The unknowns of one node of the mesh have the same.

  /// Above the root stand the rows that no separator could keep apart from the others, and those that need pivoting.
  static Position aboveRoot(int parts) { return {-1, parts + 1}; }
  [[nodiscard]] bool isAboveRoot() const { return first < 0; }
  [[nodiscard]] bool isInterior() const { return span() == 1; }
  [[nodiscard]] int span() const { return end - first; }
  /// Ascends in the order of elimination, in which each branch follows those under it.
  [[nodiscard]] std::array<int, 2> turn() const { return {end, span()}; }
};

struct SeparatorTree {
  int parts = 0;                    ///< The subdomains.
  std::vector<Position> positions;  ///< Of each row of a RowPencil.
  std::vector<int> hosts;           ///< The subdomain that it is in or near, whose rank gets it.
  Field field = Field::real;        ///< The two rows of a complex unknown have the same position and host.

  /// Whether a row is eliminated by a group of ranks, because several of so many ranks lie under it. A single rank
  /// plays two, so that the last separator, where a shift near an eigenvalue shows, is always factored with pivoting.
  [[nodiscard]] bool isShared(const Position& position, int ranks) const;
  /// Collective. Whether a pencil has the same field and rows on each rank, and none under the root that needs
  /// pivoting.
  [[nodiscard]] bool serves(const RowPencil& pencil) const;
};

/// Collective. With no parts, every row stands above the root.
SeparatorTree separate(const RowPencil& pencil, int parts);

}  // namespace RFDDES
