// Proves by inertia which eigenvalues are nearest to a target.
//
// The n nearest are consecutive. They start at the first index k for which eigenvalue k + n is no nearer than
// eigenvalue k. The counts so far put each eigenvalue between two shifts, which answers that question for all but some
// indices. Nothing is guessed about those: their eigenvalues are computed.
#pragma once

#include <vector>

#include "counting/Bracket.hpp"
#include "counting/Counting.hpp"

namespace RFDDES {

/// Whether the upper of two values is nearer to a target than the lower. From far away, their order still tells.
inline bool upperIsNearer(double lower, double upper, double target) {
  return upper < target || upper - target < target - lower;
}

class NearestIndices {
 public:
  /// `subinterval` is known to hold the `count` nearest eigenvalues, each of which comes `copies` times.
  NearestIndices(Counter& counter, const Subinterval& subinterval, double target, long long count, int copies);

  /// Collective. Counts until no more indices are undecided than `free` and one for each count, or inertia can tell no
  /// more. Of eigenvalues whose distances agree to `clusterWidth` of their size, or to their rounding level, either
  /// will do.
  void narrow(long long free, double clusterWidth);

  /// The nearest eigenvalues start at this index, or up to undecided() indices later.
  [[nodiscard]] long long first() const { return least_; }
  [[nodiscard]] long long undecided() const { return most_ - least_; }
  /// The narrowest subinterval so far with the indices from `begin` to before `end`.
  [[nodiscard]] Subinterval around(long long begin, long long end) const;

 private:
  [[nodiscard]] int bracketOf(long long index) const;
  /// Takes in the counts inside the subinterval that have been made since the last call.
  void takeCounts();
  void decide();

  Counter& counter_;
  double target_;
  long long count_;
  int copies_;
  int countsTaken_ = 0;
  std::vector<Bracket> brackets_;  ///< They tile the subinterval, ascending.
  long long least_;
  long long most_;
};

}  // namespace RFDDES
