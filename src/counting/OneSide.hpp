// Locates the eigenvalues that follow a shift in one direction. What lies behind the shift costs nothing.
#pragma once

#include <optional>

#include "counting/Counting.hpp"

namespace RFDDES {

struct OneSide {
  Subinterval subinterval;  ///< With the wanted eigenvalues, and few more unless a cluster is in the way.
  long long first = 0;      ///< The index of the lowest wanted one.
  /// The count at the shift has passed over eigenvalues that are beyond their leeway of it.
  bool isBlurred = false;
};

/// Collective. The `count` next eigenvalues above a shift if `side` is 1, or below if it is -1. One on the shift is on
/// neither side. `start` is the count there, if it is known. Throws InputError if there are too few.
OneSide eigenvaluesBeside(const Pencil& pencil, double shift, int side, long long count,
                          std::optional<Inertia> start = std::nullopt);

}  // namespace RFDDES
