// Closes in on one eigenvalue by inertia.
#pragma once

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// Two counts on either side of an eigenvalue.
struct Bracket {
  Checkpoint low;
  Checkpoint high;
  bool stuck = false;  ///< There is nothing to gain from a shift between them.
  bool aims = true;    ///< The next step is to aim at a cluster, rather than to halve.

  [[nodiscard]] double width() const { return high.shift - low.shift; }
  [[nodiscard]] bool holds(const Checkpoint& point) const {
    return low.shift < point.shift && point.shift < high.shift;
  }
  /// Takes a point inside for the end on its side of the eigenvalue at `place`.
  void narrow(const Checkpoint& point, long long place) {
    if (holds(point)) (point.below <= place ? low : high) = point;
  }
  /// Collective. One step towards the eigenvalue at `place`. It gets stuck on a cluster that is no wider than
  /// `clusterWidth`, relatively, or that inertia cannot divide.
  void closeIn(const Pencil& pencil, long long place, double clusterWidth);
};

}  // namespace RFDDES
