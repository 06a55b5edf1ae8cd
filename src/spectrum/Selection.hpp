// What a solve is asked for, and where in the spectrum that lies.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "counting/Counting.hpp"
#include "counting/Nearest.hpp"
#include "method/Settings.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// A closed interval, or so many eigenvalues.
struct Request {
  double lower = -infinity;
  double upper = infinity;
  std::optional<long long> count;
  Which which = Which::smallest;
  double target = 0;  ///< From which the smallest magnitudes are measured.
  int side = 0;       ///< Only those above the target count if this is 1, and only those below if it is -1.
};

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
  bool startIsBlurred = false;  ///< As in OneSide.
  /// The eigenvalues that an interval from zero just misses.
  Subinterval justBelow;
  /// The load factor beyond which the request reaches, but counts do not.
  std::optional<double> lastLoad;
  /// A factor that is left from counting, at the lower end of the only subinterval; or null.
  std::shared_ptr<SplitShiftedFactor> lowerFactor;
  std::optional<double> lowerShift;  ///< Its shift, which stays when it is freed.
};

/// Collective. Subintervals for a solver, with the indices of a range that `subinterval` holds, and few more.
std::vector<Subinterval> subintervalsOfIndices(const Pencil& pencil, const Subinterval& subinterval,
                                               const Range& indices, double clusterWidth);

/// Collective. A subinterval with the eigenvalues nearest to the target of a request, and few more unless a cluster is
/// in the way. Throws InputError if there are too few.
CountedSubinterval encloseTarget(const Pencil& pencil, const Request& request);

/// Collective. Throws InputError if the pencil has fewer finite eigenvalues than are asked for. `clusterWidth` is
/// that of withoutSurplus().
Selection select(const SplitPencil& pencil, const Request& request, double clusterWidth);

}  // namespace RFDDES
