// Counts the eigenvalues in an interval by Sylvester's law of inertia. Every function is collective.
#pragma once

#include <optional>

#include "counting/Shaping.hpp"
#include "shifts/Shifts.hpp"
#include "shifts/Subinterval.hpp"

namespace RFDDES {

/// An end of an interval that was too near an eigenvalue to count at.
struct MovedEnd {
  double endpoint = 0;
  double outward = 0;   ///< 1 at the upper end, and -1 at the lower.
  long long below = 0;  ///< The count where it has moved to.

  /// Whether the count at the endpoint, with the leeway outward, has got as far.
  [[nodiscard]] bool isReachedBy(const std::optional<long long>& count) const {
    return count && (outward > 0 ? *count >= below : *count <= below);
  }
};

/// Whether the move has passed only eigenvalues that are within their leeway of the endpoint.
bool isSettled(Counter& counter, const MovedEnd& end);

struct CountedSubinterval : Subinterval {
  /// A shift clear below the whole spectrum, whose factor the owner keeps. A solver can start with it.
  std::optional<double> startShift = std::nullopt;
  std::vector<MovedEnd> movedEnds = {};
};

/// For a spectrum that starts near zero. `lower` has counted nothing, and its factor is kept.
CountedSubinterval subintervalFromZero(const Counter& counter, const Inertia& lower, const Inertia& upper);

/// A subinterval that holds a closed interval, whose ends may be infinite. An end moves outward until a factorisation
/// can tell it from every eigenvalue, however far that is. Unless it is `toSolve`, no factor is left to start with.
CountedSubinterval encloseInterval(Shifts& shifts, double lower, double upper, bool toSolve = true);

/// The count at one end of such an interval. The end is added to `moved` if it has to move.
Inertia countAtEnd(Counter& counter, double endpoint, double outward, std::vector<MovedEnd>& moved);

/// How many eigenvalues lie under a subinterval that starts at zero, no further than rounding an export moves rigid
/// modes. The subinterval returned holds them.
Subinterval justBelowZero(Counter& counter, const Subinterval& fromZero);

/// Where finite eigenvalues end on the side of `limit`, or nothing if `limit` comes well before that. They end at the
/// latest where the pencil becomes singular to rounding. For a limit near that place, they end at the limit.
std::optional<Inertia> endOfSpectrum(Counter& counter, double limit);

/// A shift under zero that is clear of any zero eigenvalues, and near enough to serve a subinterval up to `upper`.
double shiftBelowZero(const Counter& counter, double upper);

/// A subinterval with the `count` finite eigenvalues nearest to a value, or with all, and few more. `radius` is a first
/// guess.
Subinterval encloseNearest(Counter& counter, double value, long long count, double radius);

}  // namespace RFDDES
