#include "counting/Counting.hpp"

#include <algorithm>
#include <cmath>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The count at the first of some shifts where the pencil is not singular to rounding.
std::optional<Inertia> countAtFirst(Counter& counter, std::initializer_list<double> shifts) {
  bool needsPivoting = counter.scales.massIndefinite;
  for (const double shift : shifts) {
    const Counter::Attempt attempt = counter.tryCount(shift);
    if (attempt.result) return *attempt.result;
    needsPivoting = needsPivoting && attempt.needsPivoting;
  }
  if (needsPivoting) throw UnstableDecomposition();
  return std::nullopt;
}

/// The pencil can be counted at `last`, but is singular to rounding from somewhere before `singular` on. Returns a
/// count that holds up to the limit, or else up to near that place. The less far out it is, the better it serves a
/// solver.
Inertia lastCount(Counter& counter, Inertia last, double singular, double limit) {
  constexpr double nearEnough = 2;
  if (const auto count = std::abs(limit) < std::abs(singular) ? countAtFirst(counter, {limit}) : std::nullopt) {
    return count->below == last.below ? last : *count;
  }
  for (double regular = last.shift; singular / regular > nearEnough;) {
    const double shift = regular * std::sqrt(singular / regular);
    const std::optional<Inertia> count = countAtFirst(counter, {shift});
    (count ? regular : singular) = shift;
    if (count && count->below != last.below) last = *count;
  }
  return last;
}

/// The count at a shift or, by steps, beyond it.
Inertia countOutside(Counter& counter, double shift, double step) {
  if (auto end = endOfSpectrum(counter, shift)) return *end;
  return counter.countNear(shift, step);
}

/// Equally far on both sides of a value, or beyond the spectrum.
Subinterval centredOn(Counter& counter, double value, double radius) {
  for (;;) {
    Subinterval subinterval{countOutside(counter, value - radius, -perturbation * radius),
                            countOutside(counter, value + radius, perturbation * radius)};
    if (subinterval.lower.shift >= value - radius && subinterval.upper.shift <= value + radius) return subinterval;
    radius = (1 + perturbation) * std::max(value - subinterval.lower.shift, subinterval.upper.shift - value);
  }
}

/// Round numbers are eigenvalues of small parts of model problems, where elimination without pivoting breaks down. If
/// the counts on both sides of such an endpoint agree, the outer one stands for it.
std::optional<Inertia> countAround(Counter& counter, double endpoint, double outward) {
  // The pivots grow by the inverse of these fractions.
  for (const double fraction : {jitter * 1e-7, jitter * 1e-5}) {
    const double offset = outward * fraction * (std::abs(endpoint) + counter.scales.smallestRatio);
    const std::optional<Inertia> inner = counter.tryCount(endpoint - offset).result;
    const std::optional<Inertia> outer = inner ? counter.tryCount(endpoint + offset).result : std::nullopt;
    if (outer) return outer->below == inner->below ? outer : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

bool isSettled(Counter& counter, const MovedEnd& end) {
  return end.isReachedBy(counter.countWithLeeway(end.endpoint, end.outward));
}

Inertia countAtEnd(Counter& counter, double endpoint, double outward, std::vector<MovedEnd>& moved) {
  if (auto end = endOfSpectrum(counter, endpoint)) return *end;
  const Counter::Attempt attempt = counter.tryCount(endpoint);
  if (auto count = attempt.needsPivoting ? countAround(counter, endpoint, outward) : attempt.result) return *count;
  const double step = outward * counter.stepOff(endpoint, attempt.clearance);
  Inertia count = counter.countNear(endpoint + step, step);
  moved.push_back({endpoint, outward, count.below});
  return count;
}

std::optional<Inertia> endOfSpectrum(Counter& counter, double limit) {
  const Scales& scales = counter.scales;
  constexpr double stride = 1e3;
  const double beyondRows = (2 + jitter / 10) * scales.largestRatio;  // Clear of the bound, which may be met.
  const double farthest = counter.scales.beyondRatios * beyondRows;
  if (std::abs(limit) <= beyondRows) return std::nullopt;
  const double start = std::copysign(beyondRows, limit);
  // Where counts end, they fail by chance. So a limit comes first only if there is one well beyond it.
  const double clear = (3 + jitter) * limit;
  const auto isWellBeyond = [&](const Inertia& count) { return count.shift / clear >= 1; };
  if (std::any_of(counter.counts.begin(), counter.counts.end(), isWellBeyond)) return std::nullopt;
  Inertia last = counter.countNear(start, start / 10);
  while (std::abs(last.shift) < farthest / 2 && last.below != (limit > 0 ? counter.size : 0)) {
    const double shift = std::abs(stride * last.shift) < std::abs(clear) ? stride * last.shift : clear;
    // Out here, rounding may blur an eigenvalue by a good part of itself.
    const std::optional<Inertia> next = countAtFirst(counter, {shift, (1 + jitter) * shift});
    if (!next) return lastCount(counter, last, shift, limit);
    if (isWellBeyond(*next)) return std::nullopt;
    last = *next;
  }
  return std::abs(last.shift) < std::abs(limit) ? std::optional(last) : std::nullopt;
}

double shiftBelowZero(const Counter& counter, double upper) {
  constexpr double fraction = 0.0213;  // It widens the subinterval by little, and is not round.
  return -fraction * std::min(upper, counter.scales.typicalRatio);
}

CountedSubinterval subintervalFromZero(const Counter& counter, const Inertia& lower, const Inertia& upper) {
  // A factor nearer than this to an eigenvalue, for the width, magnifies rounding errors too much to solve with.
  constexpr double leastDistance = 1e-4;
  CountedSubinterval subinterval{{lower, upper}};
  if (std::abs(subinterval.lower.nearest) > leastDistance * subinterval.width()) subinterval.startShift = lower.shift;
  if (const double belowZero = shiftBelowZero(counter, upper.shift); belowZero < subinterval.lower.shift) {
    subinterval.lower.nearest += subinterval.lower.shift - belowZero;
    subinterval.lower.shift = belowZero;
  }
  return subinterval;
}

CountedSubinterval encloseInterval(Shifts& shifts, double lower, double upper, bool toSolve) {
  std::vector<MovedEnd> moved;
  const Inertia top = countAtEnd(shifts, upper, 1, moved);
  const bool holdsZero = lower <= 0 && upper > 0 && top.shift > 0;
  const double belowZero = shiftBelowZero(shifts, top.shift);

  // Most pencils have no negative eigenvalues. Then one count clear of any zero ones does for any lower end.
  const auto forStart = [&](const auto& count) {
    return toSolve && holdsZero ? shifts.withFactors(Shifts::Use::iteration, count) : count();
  };
  std::optional<Inertia> nearZero;
  if (holdsZero && lower < belowZero) nearZero = forStart([&] { return shifts.countNear(belowZero, belowZero); });
  const bool nearZeroServes = nearZero && nearZero->below == 0 && nearZero->shift >= lower;
  const Inertia end = nearZeroServes ? *nearZero : forStart([&] { return countAtEnd(shifts, lower, -1, moved); });
  CountedSubinterval subinterval{{nearZero && nearZero->below == end.below ? *nearZero : end, top}};
  if (holdsZero && end.below == 0 && end.shift > belowZero) subinterval = subintervalFromZero(shifts, end, top);
  if (nearZeroServes) subinterval.startShift = end.shift;
  if (subinterval.startShift) shifts.keep(end.shift);
  subinterval.movedEnds = moved;
  return subinterval;
}

Subinterval justBelowZero(Counter& counter, const Subinterval& fromZero) {
  if (fromZero.lower.below == 0) return {fromZero.lower, fromZero.lower};
  // Six digits move an eigenvalue by up to 1e-5 of the ratios, and a thousandth of the interval is small in any case.
  const double typical = counter.scales.typicalRatio;
  constexpr double ofRatios = 1e-5;
  constexpr double ofInterval = 1e-3;
  const double shift = -jitter * std::max(ofRatios * typical, ofInterval * std::min(fromZero.upper.shift, typical));
  return {counter.countNear(shift, shift), fromZero.lower};
}

Subinterval encloseNearest(Counter& counter, double value, long long count, double radius) {
  constexpr int mostSteps = 200;       // The steps grow, so these span the range of a double.
  constexpr double leastGrowth = 1.2;  // The first guess is usually near.
  constexpr int mostNarrowings = 10;   // More mean a cluster, which no radius divides.
  const double farthest = std::abs(value) + 10 * counter.scales.beyondRatios * counter.scales.largestRatio;
  count = std::min(count, counter.size);
  const long long most = count + cheapSurplus(2 * count);
  const double aim = static_cast<double>(count + most) / 2;
  const auto held = [](const Subinterval& subinterval) { return static_cast<double>(subinterval.count()); };
  const auto around = [&](double distance) { return centredOn(counter, value, distance); };
  double tooShort = 0;
  double tooFew = 0;
  Subinterval subinterval = around(radius *= 1 + jitter / 100);
  for (int k = 1; k < mostSteps && subinterval.count() < count && radius < farthest; ++k) {
    tooShort = radius;
    tooFew = held(subinterval);
    subinterval = around(radius *= std::max(leastGrowth * k * k, aim / std::max(tooFew, 1.0)));
  }
  for (int k = 0; k < mostNarrowings && subinterval.count() > most; ++k) {
    // Interpolation crawls up a cluster, so every other step takes the middle on a logarithmic scale.
    const double distance = k % 2 == 0 ? tooShort + (radius - tooShort) * (aim - tooFew) / (held(subinterval) - tooFew)
                            : tooShort > 0 ? std::sqrt(tooShort * radius)
                                           : radius / 3;
    const Subinterval narrower = around(distance);
    (narrower.count() < count ? tooShort : radius) = distance;
    if (narrower.count() < count) tooFew = held(narrower);
    if (narrower.count() >= count) subinterval = narrower;
  }
  // Half of a subinterval around the bottom of the spectrum is empty.
  if (subinterval.lower.shift < -subinterval.width() / 10 && subinterval.upper.shift > 0) {
    const double shift = shiftBelowZero(counter, subinterval.upper.shift);
    const Inertia belowZero = counter.countNear(shift, shift);
    if (belowZero.below == subinterval.lower.below) subinterval.lower = belowZero;
  }
  return subinterval;
}

}  // namespace RFDDES
