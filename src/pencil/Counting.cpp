#include "pencil/Counting.hpp"

#include <algorithm>
#include <cmath>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The count at a shift or a little beyond, unless the pencil is singular to rounding there.
std::optional<Checkpoint> tryCount(const Pencil& pencil, double shift) {
  for (const double factor : {1.0, 1.137}) {
    if (const auto factored = pencil.tryFactor(factor * shift).factor) return factored->inertia;
  }
  return std::nullopt;
}

/// The count at a shift or, by steps, beyond it.
Checkpoint countOutside(const Pencil& pencil, double shift, double step) {
  if (auto end = endOfSpectrum(pencil, shift)) return *end;
  return pencil.countNear(shift, step);
}

/// Round numbers are eigenvalues of small parts of model problems, where elimination without pivoting breaks down. If
/// the counts on both sides of such an endpoint agree, the outer one stands for it.
std::shared_ptr<ShiftedFactor> factorAround(const Pencil& pencil, double endpoint, double outward) {
  // The pivots grow by the inverse of these fractions.
  for (const double fraction : {1.37e-7, 1.37e-5}) {
    const double offset = outward * fraction * (std::abs(endpoint) + pencil.scales.smallestRatio);
    auto factor = pencil.tryFactor(endpoint - offset).factor;
    if (!factor) continue;
    const long long inner = std::exchange(factor, nullptr)->inertia.below;
    factor = pencil.tryFactor(endpoint + offset).factor;
    if (factor) return factor->inertia.below == inner ? factor : nullptr;
  }
  return nullptr;
}

struct End {
  Checkpoint count;
  std::shared_ptr<ShiftedFactor> factor;  ///< Null beyond the spectrum.
};

/// `outward` is 1 or -1.
End endAt(const Pencil& pencil, double endpoint, double outward) {
  if (auto end = endOfSpectrum(pencil, endpoint)) return {*end, nullptr};
  const Pencil::Attempt attempt = pencil.tryFactor(endpoint);
  std::shared_ptr<ShiftedFactor> factor = attempt.factor;
  if (attempt.needsPivoting) factor = factorAround(pencil, endpoint, outward);
  if (!factor) {
    const double step = outward * std::max(10 * pencil.resolution(endpoint), attempt.clearance);
    factor = pencil.factorNear(endpoint + step, step);
  }
  return {factor->inertia, factor};
}

}  // namespace

std::optional<Checkpoint> endOfSpectrum(const Pencil& pencil, double limit) {
  // Beyond the ratios of the rows, eigenvalues come only from near-null vectors of M. They are followed for nine more
  // decades: past that, rounding leaves their vectors no orthogonality to speak of.
  const Scales& scales = pencil.scales;
  const double beyondRows = 2.137 * scales.largestRatio;
  const double farthest = 1e9 * beyondRows;
  if (std::abs(limit) <= beyondRows) return std::nullopt;
  const double start = std::copysign(beyondRows, limit);
  Checkpoint last = pencil.countNear(start, start / 10);
  while (std::abs(last.shift) < farthest / 2 && last.below != (limit > 0 ? pencil.size : 0)) {
    const bool reachesLimit = 1e3 * std::abs(last.shift) >= std::abs(limit);
    const std::optional<Checkpoint> next = tryCount(pencil, reachesLimit ? limit : 1e3 * last.shift);
    if (!next) break;
    if (reachesLimit) return std::nullopt;
    last = *next;
  }
  return last;
}

double shiftBelowZero(const Pencil& pencil, double upper) {
  constexpr double fraction = 0.0213;  // Unround, since model problems have round eigenvalues.
  return -fraction * std::min(upper, pencil.scales.typicalRatio);
}

Window windowOfInterval(const Pencil& pencil, double lower, double upper) {
  Window window;
  window.upper = endAt(pencil, upper, 1).count;
  const bool holdsZero = lower <= 0 && upper > 0 && window.upper.shift > 0;
  const double belowZero = shiftBelowZero(pencil, window.upper.shift);
  // Most pencils have no negative eigenvalues. Then one count clear of any zero ones does for any lower end.
  std::optional<Checkpoint> nearZero;
  if (holdsZero && lower < belowZero) {
    window.lowerFactor = pencil.factorNear(belowZero, belowZero);
    nearZero = window.lower = window.lowerFactor->inertia;
    if (nearZero->below == 0) return window;
    window.takeLowerFactor();
  }

  const End end = endAt(pencil, lower, -1);
  window.lower = nearZero && nearZero->below == end.count.below ? *nearZero : end.count;
  if (holdsZero && window.lower.below == 0 && window.lower.shift > belowZero) {
    // A factor nearer than this to an eigenvalue magnifies rounding errors too much to solve with.
    constexpr double leastDistance = 1e-4;
    if (std::abs(end.count.nearest) > leastDistance * window.width()) window.lowerFactor = end.factor;
    window.lower.shift = belowZero;
    window.lower.nearest = infinity;
  }
  return window;
}

Window windowJustBelow(const Pencil& pencil, const Window& fromZero) {
  if (fromZero.lower.below == 0) return {fromZero.lower, fromZero.lower};
  // Six digits move an eigenvalue by up to 1e-5 of the ratios, and a thousandth of the interval is small in any case.
  const double typical = pencil.scales.typicalRatio;
  const double shift = -1.37 * std::max(1e-5 * typical, 1e-3 * std::min(fromZero.upper.shift, typical));
  return {pencil.countNear(shift, shift), fromZero.lower};
}

Window windowOfNearest(const Pencil& pencil, double value, long long count, double radius) {
  constexpr int mostSteps = 200;
  const double farthest = std::abs(value) + 1e10 * pencil.scales.largestRatio;
  const auto around = [&](double distance) {
    return Window{countOutside(pencil, value - distance, -1e-4 * distance),
                  countOutside(pencil, value + distance, 1e-4 * distance)};
  };
  count = std::min(count, pencil.size);
  double tooShort = 0;
  Window window = around(radius *= 1.0137);
  for (int k = 1; k < mostSteps && window.count() < count && radius < farthest; ++k) {
    tooShort = radius;
    window = around(radius *= 1.2 * k * k);
  }
  for (int k = 0; k < 10 && window.count() > count + 8 + count / 4; ++k) {
    const double distance = tooShort > 0 ? std::sqrt(tooShort * radius) : radius / 3;
    const Window narrower = around(distance);
    (narrower.count() < count ? tooShort : radius) = distance;
    if (narrower.count() >= count) window = narrower;
  }
  // Half of a window around the bottom of the spectrum is empty.
  if (window.lower.shift < -window.width() / 10 && window.upper.shift > 0) {
    const double shift = shiftBelowZero(pencil, window.upper.shift);
    const Checkpoint belowZero = pencil.countNear(shift, shift);
    if (belowZero.below == window.lower.below) window.lower = belowZero;
  }
  return window;
}

}  // namespace RFDDES
