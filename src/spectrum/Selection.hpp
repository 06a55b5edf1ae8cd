// Where in the spectrum the eigenvalues of a request lie.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "counting/Counting.hpp"
#include "counting/Nearest.hpp"
#include "spectrum/Request.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// From its first entry to before its second.
using Range = std::array<long long, 2>;

/// The eigenvalues to compute, and which of them make the answer. Their positions number them through all subintervals.
struct Selection {
  Selection() = default;
  /// The run is given by indices, which are the inertia counts just below its eigenvalues.
  Selection(std::vector<Subinterval> computed, const Range& indices, long long undecidedIndices = 0);

  [[nodiscard]] long long count() const;
  [[nodiscard]] bool wants(long long position) const { return (run[0] <= position && position < run[1]) != allButRun; }
  /// Whether decide() needs the value at any of these positions.
  [[nodiscard]] bool dependsOn(const Range& positions) const;
  /// Moves the run to the values nearest to a target. They are given by position, and each comes `copies` times.
  void decide(const std::map<long long, double>& values, double target, int copies);

  /// Ascending in the caller's values, none empty, and no eigenvalue in two of them.
  std::vector<Subinterval> subintervals;
  Range run{};
  bool allButRun = false;   ///< The largest magnitudes are all but those nearest to 0.
  long long undecided = 0;  ///< By so many positions the run may still move up.
  /// Those of an interval. What they have taken in need not belong to the answer.
  std::vector<MovedEnd> movedEnds;
  /// The count at the shift of a one-sided request has passed over eigenvalues that are beyond their leeway of it.
  bool shiftIsBlurred = false;
  /// The eigenvalues that an interval from zero just misses.
  Subinterval justBelow;
  /// The load factor beyond which the request reaches, but counts do not.
  std::optional<double> lastLoad;
  /// A shift at one end of the only subinterval, whose factor is left from counting.
  std::optional<double> startShift;
};

/// Collective. Subintervals for a solver, with the indices of a range that `subinterval` holds, and few more.
std::vector<Subinterval> subintervalsOfIndices(Counter& counter, const Subinterval& subinterval, const Range& indices,
                                               double clusterWidth);

/// Collective. A subinterval with the eigenvalues nearest to the target of a request, and few more unless a cluster is
/// in the way. Throws InputError if there are too few.
Subinterval encloseTarget(Counter& counter, const Request& request);

struct OneSide {
  Subinterval subinterval;
  Range indices;  ///< Of the wanted eigenvalues.
  bool isBlurred;
};

/// Collective. The same for a one-sided request. An eigenvalue on the shift is on neither side. `start` is the count
/// there, if it is known.
OneSide encloseSide(Counter& counter, const Request& request, std::optional<Inertia> start = std::nullopt);

/// Collective. Throws InputError if the pencil has fewer finite eigenvalues than are asked for. `clusterWidth` is
/// that of withoutSurplus().
Selection select(Shifts& shifts, const Request& request, double clusterWidth);

}  // namespace RFDDES
