#include "pencil/Counting.hpp"

#include <algorithm>
#include <cmath>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The count at a shift or a little beyond, unless the pencil is singular to rounding there.
std::optional<Checkpoint> tryCount(const Pencil& pencil, double shift) {
  for (const double factor : {1.0, 1 + unround / 10}) {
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
std::shared_ptr<SplitShiftedFactor> factorAround(const SplitPencil& pencil, double endpoint, double outward) {
  // The pivots grow by the inverse of these fractions.
  for (const double fraction : {unround * 1e-7, unround * 1e-5}) {
    const double offset = outward * fraction * (std::abs(endpoint) + pencil.scales.smallestRatio);
    auto factor = pencil.tryBlocks(endpoint - offset).factor;
    if (!factor) continue;
    const long long inner = std::exchange(factor, nullptr)->inertia.below;
    factor = pencil.tryBlocks(endpoint + offset).factor;
    if (factor) return factor->inertia.below == inner ? factor : nullptr;
  }
  return nullptr;
}

struct End {
  Checkpoint count;
  std::shared_ptr<SplitShiftedFactor> factor;  ///< Null beyond the spectrum.
};

/// `outward` is 1 or -1.
End endAt(const SplitPencil& pencil, double endpoint, double outward) {
  if (auto end = endOfSpectrum(pencil, endpoint)) return {*end, nullptr};
  const auto attempt = pencil.tryBlocks(endpoint);
  auto factor = attempt.factor;
  if (attempt.needsPivoting) factor = factorAround(pencil, endpoint, outward);
  if (!factor) {
    const double step = outward * stepOff(pencil, endpoint, attempt.clearance);
    factor = pencil.blocksNear(endpoint + step, step);
  }
  return {factor->inertia, factor};
}

}  // namespace

std::optional<Checkpoint> endOfSpectrum(const Pencil& pencil, double limit) {
  // Beyond the ratios of the rows, eigenvalues come only from near-null vectors of M. They are followed for nine more
  // decades: past that, rounding leaves their vectors no orthogonality to speak of.
  const Scales& scales = pencil.scales;
  constexpr double stride = 1e3;
  const double beyondRows = (2 + unround / 10) * scales.largestRatio;  // Clear of the bound, which may be met.
  const double farthest = stride * stride * stride * beyondRows;
  if (std::abs(limit) <= beyondRows) return std::nullopt;
  const double start = std::copysign(beyondRows, limit);
  Checkpoint last = pencil.countNear(start, start / 10);
  while (std::abs(last.shift) < farthest / 2 && last.below != (limit > 0 ? pencil.size : 0)) {
    const bool reachesLimit = stride * std::abs(last.shift) >= std::abs(limit);
    const std::optional<Checkpoint> next = tryCount(pencil, reachesLimit ? limit : stride * last.shift);
    if (!next) break;
    if (reachesLimit) return std::nullopt;
    last = *next;
  }
  return last;
}

double shiftBelowZero(const Pencil& pencil, double upper) {
  constexpr double fraction = 0.0213;  // It widens the window by little, and is unround.
  return -fraction * std::min(upper, pencil.scales.typicalRatio);
}

CountedWindow windowFromZero(const Pencil& pencil, std::shared_ptr<SplitShiftedFactor> factor,
                             const Checkpoint& upper) {
  // A factor nearer than this to an eigenvalue, for the width, magnifies rounding errors too much to solve with.
  constexpr double leastDistance = 1e-4;
  CountedWindow window{{factor->inertia, upper}};
  if (std::abs(window.lower.nearest) > leastDistance * window.width()) window.lowerFactor = std::move(factor);
  if (const double belowZero = shiftBelowZero(pencil, upper.shift); belowZero < window.lower.shift) {
    window.lower.nearest += window.lower.shift - belowZero;
    window.lower.shift = belowZero;
  }
  return window;
}

CountedWindow windowOfInterval(const SplitPencil& pencil, double lower, double upper) {
  const Checkpoint top = endAt(pencil, upper, 1).count;
  const bool holdsZero = lower <= 0 && upper > 0 && top.shift > 0;
  const double belowZero = shiftBelowZero(pencil, top.shift);

  // Most pencils have no negative eigenvalues. Then one count clear of any zero ones does for any lower end.
  std::optional<Checkpoint> nearZero;
  if (holdsZero && lower < belowZero) {
    const auto factor = pencil.blocksNear(belowZero, belowZero);
    nearZero = factor->inertia;
    if (nearZero->below == 0) return {{*nearZero, top}, factor};
  }
  const End end = endAt(pencil, lower, -1);
  if (holdsZero && end.factor && end.count.below == 0 && end.count.shift > belowZero) {
    return windowFromZero(pencil, end.factor, top);
  }
  return {{nearZero && nearZero->below == end.count.below ? *nearZero : end.count, top}};
}

Window windowJustBelow(const Pencil& pencil, const Window& fromZero) {
  if (fromZero.lower.below == 0) return {fromZero.lower, fromZero.lower};
  // Six digits move an eigenvalue by up to 1e-5 of the ratios, and a thousandth of the interval is small in any case.
  const double typical = pencil.scales.typicalRatio;
  constexpr double ofRatios = 1e-5;
  constexpr double ofInterval = 1e-3;
  const double shift = -unround * std::max(ofRatios * typical, ofInterval * std::min(fromZero.upper.shift, typical));
  return {pencil.countNear(shift, shift), fromZero.lower};
}

Window windowOfNearest(const Pencil& pencil, double value, long long count, double radius) {
  constexpr int mostSteps = 200;         // The steps grow, so these span the range of a double.
  constexpr double leastGrowth = 1.2;    // The first guess is usually near.
  constexpr double beyondRatios = 1e10;  // As far as endOfSpectrum() looks.
  constexpr int mostNarrowings = 10;     // More mean a cluster, which no radius divides.
  const double farthest = std::abs(value) + beyondRatios * pencil.scales.largestRatio;
  const auto around = [&](double distance) {
    return Window{countOutside(pencil, value - distance, -nudge * distance),
                  countOutside(pencil, value + distance, nudge * distance)};
  };
  count = std::min(count, pencil.size);
  double tooShort = 0;
  Window window = around(radius *= 1 + unround / 100);
  for (int k = 1; k < mostSteps && window.count() < count && radius < farthest; ++k) {
    tooShort = radius;
    window = around(radius *= leastGrowth * k * k);
  }
  for (int k = 0; k < mostNarrowings && window.count() > count + cheapSurplus(2 * count); ++k) {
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
