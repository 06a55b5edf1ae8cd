// What a solve is asked for, and where in the spectrum that lies.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "method/Settings.hpp"
#include "pencil/SplitPencil.hpp"
#include "pencil/Window.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// A closed interval, or so many eigenvalues.
struct Request {
  double lower = -infinity;
  double upper = infinity;
  std::optional<long long> count;
  Which which = Which::smallest;
  double target = 0;  ///< From which the smallest magnitudes are measured.
};

/// The place of an eigenvalue is the inertia count just below it.
struct Selection {
  /// Ascending in the caller's values, none empty, and no eigenvalue in two of them.
  std::vector<Window> windows;
  /// The wanted places: each range from its first entry to before its second.
  std::vector<std::array<long long, 2>> ranges;
  /// The eigenvalues that an interval from zero just misses.
  Window justBelow = {};
  /// A factor that is left from counting, at the lower end of the only window; or null.
  std::shared_ptr<SplitShiftedFactor> lowerFactor = nullptr;
  std::optional<double> lowerShift = std::nullopt;  ///< Its shift, which stays when it is freed.
  /// If set, the one range has the right length, but is yet to be moved to the eigenvalues nearest to this.
  std::optional<double> openTarget = std::nullopt;
  bool settlesInFirstSlice = false;  ///< It moves within a cluster there at most, which counts could not divide.

  [[nodiscard]] long long count() const;
  [[nodiscard]] bool wants(long long place) const;
  /// These two settle an open target. The first takes all eigenvalues of the first slice, ascending, and costs nothing.
  void settle(const std::vector<double>& values, int copies);
  /// Collective. Must come before that if there are several slices.
  void settle(const Pencil& pencil);
};

/// Collective. The places of `range` in a window that holds them.
Selection selectPlaces(const Pencil& pencil, const Window& window, const std::array<long long, 2>& range,
                       double clusterWidth);

/// Collective. A window with the eigenvalues nearest to the target of a request, and few more unless a cluster is in
/// the way. A target beyond the spectrum moves to its end. Throws InputError if there are too few.
Window windowAtTarget(const Pencil& pencil, Request& request);

/// Collective. Throws InputError if the pencil has fewer finite eigenvalues than are asked for. `clusterWidth` is
/// that of withoutSurplus().
Selection select(const SplitPencil& pencil, const Request& request, double clusterWidth);

}  // namespace RFDDES
