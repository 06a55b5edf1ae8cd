#include "counting/Counting.hpp"

#include <algorithm>
#include <cmath>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The count at the first of some shifts where the pencil is not singular to rounding.
std::optional<Inertia> tryCount(const Pencil& pencil, std::initializer_list<double> shifts) {
  bool needsPivoting = pencil.indefiniteMass;
  for (const double shift : shifts) {
    const Pencil::Attempt attempt = pencil.tryFactor(shift);
    if (attempt.factor) return attempt.factor->inertia;
    needsPivoting = needsPivoting && attempt.needsPivoting;
  }
  if (needsPivoting) throw UnstableDecomposition();
  return std::nullopt;
}

/// The pencil can be counted at `last`, but is singular to rounding from somewhere before `singular` on. Returns a
/// count that holds up to the limit, or else up to near that place. The less far out it is, the better it serves a
/// solver.
Inertia lastCount(const Pencil& pencil, Inertia last, double singular, double limit) {
  constexpr double nearEnough = 2;
  if (const auto count = std::abs(limit) < std::abs(singular) ? tryCount(pencil, {limit}) : std::nullopt) {
    return count->below == last.below ? last : *count;
  }
  for (double regular = last.shift; singular / regular > nearEnough;) {
    const double shift = regular * std::sqrt(singular / regular);
    const std::optional<Inertia> count = tryCount(pencil, {shift});
    (count ? regular : singular) = shift;
    if (count && count->below != last.below) last = *count;
  }
  return last;
}

/// The count at a shift or, by steps, beyond it.
Inertia countOutside(const Pencil& pencil, double shift, double step) {
  if (auto end = endOfSpectrum(pencil, shift)) return *end;
  return pencil.countNear(shift, step);
}

/// Equally far on both sides of a value, or beyond the spectrum.
Subinterval centredOn(const Pencil& pencil, double value, double radius) {
  for (;;) {
    Subinterval subinterval{countOutside(pencil, value - radius, -perturbation * radius),
                            countOutside(pencil, value + radius, perturbation * radius)};
    if (subinterval.lower.shift >= value - radius && subinterval.upper.shift <= value + radius) return subinterval;
    radius = (1 + perturbation) * std::max(value - subinterval.lower.shift, subinterval.upper.shift - value);
  }
}

// Of a split pencil the factors keep their blocks, for a solver to start with.
Pencil::Attempt tryAt(const Pencil& pencil, double shift) {
  return pencil.tryFactor(shift);
}
Attempted<SplitShiftedFactor> tryAt(const SplitPencil& pencil, double shift) {
  return pencil.tryBlocks(shift);
}
std::shared_ptr<ShiftedFactor> near(const Pencil& pencil, double shift, double step) {
  return pencil.factorNear(shift, step);
}
std::shared_ptr<SplitShiftedFactor> near(const SplitPencil& pencil, double shift, double step) {
  return pencil.blocksNear(shift, step);
}

/// Round numbers are eigenvalues of small parts of model problems, where elimination without pivoting breaks down. If
/// the counts on both sides of such an endpoint agree, the outer one stands for it.
template <class AnyPencil>
auto factorAround(const AnyPencil& pencil, double endpoint, double outward) -> decltype(near(pencil, 0, 0)) {
  // The pivots grow by the inverse of these fractions.
  for (const double fraction : {unround * 1e-7, unround * 1e-5}) {
    const double offset = outward * fraction * (std::abs(endpoint) + pencil.scales.smallestRatio);
    auto factor = tryAt(pencil, endpoint - offset).factor;
    if (!factor) continue;
    const long long inner = std::exchange(factor, nullptr)->inertia.below;
    factor = tryAt(pencil, endpoint + offset).factor;
    if (factor) return factor->inertia.below == inner ? factor : nullptr;
  }
  return nullptr;
}

/// The count at an end of an interval, and its factor, which is null beyond the spectrum.
template <class AnyPencil>
auto endAt(const AnyPencil& pencil, double endpoint, double outward, std::vector<MovedEnd>& moved) {
  struct End {
    Inertia count;
    decltype(near(pencil, 0, 0)) factor;
  };
  if (auto end = endOfSpectrum(pencil, endpoint)) return End{*end, nullptr};
  const auto attempt = tryAt(pencil, endpoint);
  auto factor = attempt.factor;
  if (attempt.needsPivoting) factor = factorAround(pencil, endpoint, outward);
  if (!factor) {
    const double step = outward * stepOff(pencil, endpoint, attempt.clearance);
    factor = near(pencil, endpoint + step, step);
    moved.push_back({endpoint, outward, factor->inertia.below});
  }
  return End{factor->inertia, factor};
}

}  // namespace

bool isSettled(const Pencil& pencil, const MovedEnd& end) {
  return end.isReachedBy(pencil.countWithLeeway(end.endpoint, end.outward));
}

Inertia countAtEnd(const Pencil& pencil, double endpoint, double outward, std::vector<MovedEnd>& moved) {
  return endAt(pencil, endpoint, outward, moved).count;
}

std::optional<Inertia> endOfSpectrum(const Pencil& pencil, double limit) {
  const Scales& scales = pencil.scales;
  constexpr double stride = 1e3;
  const double beyondRows = (2 + unround / 10) * scales.largestRatio;  // Clear of the bound, which may be met.
  const double farthest = pencil.beyondRatios * beyondRows;
  if (std::abs(limit) <= beyondRows) return std::nullopt;
  const double start = std::copysign(beyondRows, limit);
  // Where counts end, they fail by chance. So a limit comes first only if there is one well beyond it.
  const double clear = (3 + unround) * limit;
  Inertia last = pencil.countNear(start, start / 10);
  while (std::abs(last.shift) < farthest / 2 && last.below != (limit > 0 ? pencil.size : 0)) {
    const double shift = std::abs(stride * last.shift) < std::abs(clear) ? stride * last.shift : clear;
    // Out here, rounding may blur an eigenvalue by a good part of itself.
    const std::optional<Inertia> next = tryCount(pencil, {shift, (1 + unround) * shift});
    if (!next) return lastCount(pencil, last, shift, limit);
    if (std::abs(next->shift) >= std::abs(clear)) return std::nullopt;
    last = *next;
  }
  return std::abs(last.shift) < std::abs(limit) ? std::optional(last) : std::nullopt;
}

double shiftBelowZero(const Pencil& pencil, double upper) {
  constexpr double fraction = 0.0213;  // It widens the subinterval by little, and is unround.
  return -fraction * std::min(upper, pencil.scales.typicalRatio);
}

CountedSubinterval subintervalFromZero(const Pencil& pencil, std::shared_ptr<SplitShiftedFactor> factor,
                                       const Inertia& upper) {
  // A factor nearer than this to an eigenvalue, for the width, magnifies rounding errors too much to solve with.
  constexpr double leastDistance = 1e-4;
  CountedSubinterval subinterval{{factor->inertia, upper}};
  if (std::abs(subinterval.lower.nearest) > leastDistance * subinterval.width())
    subinterval.lowerFactor = std::move(factor);
  if (const double belowZero = shiftBelowZero(pencil, upper.shift); belowZero < subinterval.lower.shift) {
    subinterval.lower.nearest += subinterval.lower.shift - belowZero;
    subinterval.lower.shift = belowZero;
  }
  return subinterval;
}

CountedSubinterval encloseInterval(const SplitPencil& pencil, double lower, double upper) {
  std::vector<MovedEnd> moved;
  const Inertia top = endAt(pencil, upper, 1, moved).count;
  const bool holdsZero = lower <= 0 && upper > 0 && top.shift > 0;
  const double belowZero = shiftBelowZero(pencil, top.shift);

  // Most pencils have no negative eigenvalues. Then one count clear of any zero ones does for any lower end.
  std::optional<Inertia> nearZero;
  if (holdsZero && lower < belowZero) {
    const auto factor = pencil.blocksNear(belowZero, belowZero);
    nearZero = factor->inertia;
    if (nearZero->below == 0 && nearZero->shift >= lower) return {{*nearZero, top}, factor, moved};
  }
  const auto end = endAt(pencil, lower, -1, moved);
  CountedSubinterval subinterval{{nearZero && nearZero->below == end.count.below ? *nearZero : end.count, top}};
  if (holdsZero && end.factor && end.count.below == 0 && end.count.shift > belowZero) {
    subinterval = subintervalFromZero(pencil, end.factor, top);
  }
  subinterval.movedEnds = moved;
  return subinterval;
}

Subinterval justBelowZero(const Pencil& pencil, const Subinterval& fromZero) {
  if (fromZero.lower.below == 0) return {fromZero.lower, fromZero.lower};
  // Six digits move an eigenvalue by up to 1e-5 of the ratios, and a thousandth of the interval is small in any case.
  const double typical = pencil.scales.typicalRatio;
  constexpr double ofRatios = 1e-5;
  constexpr double ofInterval = 1e-3;
  const double shift = -unround * std::max(ofRatios * typical, ofInterval * std::min(fromZero.upper.shift, typical));
  return {pencil.countNear(shift, shift), fromZero.lower};
}

CountedSubinterval encloseNearest(const Pencil& pencil, double value, long long count, double radius) {
  constexpr int mostSteps = 200;       // The steps grow, so these span the range of a double.
  constexpr double leastGrowth = 1.2;  // The first guess is usually near.
  constexpr int mostNarrowings = 10;   // More mean a cluster, which no radius divides.
  const double farthest = std::abs(value) + 10 * pencil.beyondRatios * pencil.scales.largestRatio;
  count = std::min(count, pencil.size);
  const long long most = count + cheapSurplus(2 * count);
  const double aim = static_cast<double>(count + most) / 2;
  const auto held = [](const Subinterval& subinterval) { return static_cast<double>(subinterval.count()); };
  std::vector<Inertia> counts;
  const auto around = [&](double distance) {
    Subinterval subinterval = centredOn(pencil, value, distance);
    counts.insert(counts.end(), {subinterval.lower, subinterval.upper});
    return subinterval;
  };
  double tooShort = 0;
  double tooFew = 0;
  Subinterval subinterval = around(radius *= 1 + unround / 100);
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
    const double shift = shiftBelowZero(pencil, subinterval.upper.shift);
    const Inertia belowZero = pencil.countNear(shift, shift);
    if (belowZero.below == subinterval.lower.below) subinterval.lower = belowZero;
  }
  return {subinterval, nullptr, {}, counts};
}

}  // namespace RFDDES
