// Closes in on one eigenvalue by inertia.
#pragma once

#include "shifts/Counter.hpp"

namespace RFDDES {

/// Two counts on either side of an eigenvalue.
struct Bracket {
  Inertia low;
  Inertia high;
  bool stuck = false;  ///< There is nothing to gain from a shift between them.
  bool aims = true;    ///< The next step is to aim at a cluster, rather than to halve.

  [[nodiscard]] double width() const { return high.shift - low.shift; }
  [[nodiscard]] bool holds(const Inertia& point) const { return low.shift < point.shift && point.shift < high.shift; }
  /// Takes a point inside for the end on its side of the eigenvalue at `index`.
  void narrow(const Inertia& point, long long index) {
    if (holds(point)) (point.below <= index ? low : high) = point;
  }
  /// Collective. One step towards the eigenvalue at `index`. It gets stuck on a cluster that is no wider than
  /// `clusterWidth`, relatively, or that inertia cannot divide.
  void closeIn(Counter& counter, long long index, double clusterWidth);
};

}  // namespace RFDDES
