#include "counting/Bracket.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "counting/Shaping.hpp"

namespace RFDDES {
namespace {

/// A shift just past the eigenvalue that an end of the bracket has seen nearest. Near a cluster that estimate gains
/// two digits at each step, where halving gains a third of one.
std::optional<double> aimAtCluster(const Bracket& bracket) {
  const bool fromLow = std::abs(bracket.low.nearest) < std::abs(bracket.high.nearest);
  const Inertia& end = fromLow ? bracket.low : bracket.high;
  const double shift = end.shift + (1 + jitter / 100) * end.nearest;
  if (shift > bracket.low.shift && shift < bracket.high.shift) return shift;
  return std::nullopt;
}

}  // namespace

void Bracket::closeIn(Counter& counter, long long index, double clusterWidth) {
  const double before = width();
  const std::optional<double> aim = aims ? aimAtCluster(*this) : std::nullopt;
  const double shift = aim.value_or(middle(counter, low.shift, high.shift));
  const Counter::Attempt attempt = counter.tryCount(shift);
  constexpr double nearlyHalf = 0.49;  // So that rounding leaves the bracket no wider than a cluster.
  const double radius = nearlyHalf * clusterWidth * std::abs(shift);
  if (attempt.result && std::abs(attempt.result->nearest) > radius / 2) {
    narrow(*attempt.result, index);
  } else {
    const double step = std::max(radius, counter.stepOff(shift, attempt.clearance));
    const Bracket around{counter.countNear(shift - step, -step), counter.countNear(shift + step, step)};
    narrow(around.low, index);
    narrow(around.high, index);
    stuck = width() <= around.width() && around.low.below <= index && index < around.high.below;
  }
  stuck = stuck || (!aim && width() == before);
  aims = !aim || width() < before / 4;
}

}  // namespace RFDDES
