// The symbolic part of eliminating the separators between ranks. One tree serves all shifts and poles.
//
// The matrix is a sum of one full block from each rank. The ranks are halved again and again, and each unknown is
// eliminated by the smallest group that has all ranks under its separator, in a front that this group holds in tiles. A
// rank knows only the fronts of its own groups, so nothing here grows with the number of all shared unknowns.
#pragma once

#include <optional>
#include <vector>

#include "kernels/Exchange.hpp"
#include "ldlt/Assembly.hpp"
#include "symbolic/SchurOrder.hpp"

namespace RFDDES {

struct SharedUnknown {
  int depth;   ///< How many halvings lead to the group that eliminates it, or `pivoted`.
  int number;  ///< Over all ranks, which count from 0 without gaps.

  /// Comes last, in a block that is factored with full pivoting.
  static constexpr int pivoted = -1;
  /// The depth of the smallest group that has the ranks from `first` to `last`.
  static int depthOf(int first, int last, int ranks);

  /// In the order of elimination.
  bool operator<(const SharedUnknown& other) const {
    return depth != other.depth ? depth > other.depth : number < other.number;
  }
  bool operator==(const SharedUnknown& other) const { return number == other.number; }
};

struct SharedFront {
  Comm group;
  std::optional<Comm> half;  ///< This rank's, if either half has a front.
  Tiling tiling;
  int steps = 0;  ///< The tiles that it eliminates.
  /// From what the front below has left, or from this rank's own block.
  Assembly assembly;
  Exchange toBelow;
};

/// The way from what the top front leaves to the Schur solver, on which each rank has consecutive rows.
struct Handover {
  Tiling tiling;  ///< One tile for each rank.
  Assembly assembly;
  Exchange toTop;
};

class SharedTree {
 public:
  /// Collective. This rank's block is on these unknowns. More pivoted ones than `largestTile` go to the Schur solver.
  SharedTree(const Comm& comm, std::vector<SharedUnknown> unknowns, int largestTile = largestOnOneRank);

  /// From all ranks down to the smallest group of this one.
  [[nodiscard]] const std::vector<SharedFront>& fronts() const { return fronts_; }
  /// This rank's unknowns in the order of elimination.
  [[nodiscard]] const std::vector<int>& order() const { return order_; }
  /// Collective. For a top front that eliminates so many tiles.
  [[nodiscard]] Handover handover(int steps) const;

  /// Of a real factorisation, over all ranks.
  double factorEntries = 0;
  double factorFlops = 0;

 private:
  /// Collective over `group`. Builds its front and those below, and returns the unknowns that it leaves.
  std::vector<SharedUnknown> build(const Comm& group, const std::vector<SharedUnknown>& own);

  int largestTile_;
  std::vector<SharedFront> fronts_;
  std::vector<int> order_;
};

}  // namespace RFDDES
