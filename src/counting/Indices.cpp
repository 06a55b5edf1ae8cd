#include "counting/Indices.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include "counting/Bracket.hpp"
#include "counting/Counting.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Bisection resolves an end to this share of its value or of the smallest ratio, and leaves the rest to the solver.
constexpr double finestShare = 1e-6;
/// A count inside a bracket may move by this share of it.
constexpr double leeway = 1e-3;

/// A guess is a few percent off. Falling short costs a factorisation, and overshooting only those few percent.
double aimFor(long long count) {
  return 1.05 * static_cast<double>(count) + 2;
}

}  // namespace

double evenValue(const Counter& counter, long long count) {
  return counter.scales.typicalRatio * static_cast<double>(count) / static_cast<double>(counter.size);
}

double spanOf(const Counter& counter, double value, long long count) {
  // The spacing of the eigenvalues grows with their size, if it changes.
  const double share = static_cast<double>(count) / static_cast<double>(counter.size);
  return std::max(evenValue(counter, count), share * std::abs(value));
}

Inertia aboveSmallest(Counter& counter, const Inertia& origin, Inertia high, long long count, ValueGuess guess) {
  constexpr double beyondRows = 3;  // Times the largest ratio, where the spectrum may have ended.
  constexpr double leap = 30;       // Over a stretch without eigenvalues.
  const long long least = origin.below + count;
  Inertia low = origin;
  for (double shift = guess.value; high.below < least;) {
    low = high;
    const std::optional<Inertia> end =
        endOfSpectrum(counter, shift > beyondRows * counter.scales.largestRatio ? infinity : 0);
    high = end ? *end : counter.countNear(shift, perturbation * shift);
    if (end && high.below < least) return high;
    const auto found = static_cast<double>(high.below - origin.below);
    shift = high.shift * (high.below == low.below ? leap : std::pow(aimFor(count) / found, guess.power));
  }
  // Interpolation takes two or three steps, unless there is a cluster, which withoutSurplus() finds sooner.
  constexpr int mostSteps = 6;
  return reach(counter, origin, low, high, least, least + cheapSurplus(count), mostSteps);
}

CountedSubinterval encloseSmallest(Shifts& shifts, long long count, const Guesser& guesser) {
  const double even = evenValue(shifts, count);
  const double underZero = -finestShare * jitter * even;
  const Inertia nearZero =
      shifts.withFactors(Shifts::Use::iteration, [&] { return shifts.countNear(underZero, underZero); });
  const bool isBottom = nearZero.below == 0;
  Inertia origin = isBottom ? nearZero : endOfSpectrum(shifts, -infinity).value();
  if (origin.below == nearZero.below) origin = nearZero;
  if (origin.below < nearZero.below) tighten(shifts, origin, nearZero);

  const std::optional<ValueGuess> guess = isBottom && guesser ? guesser(nearZero, aimFor(count)) : std::nullopt;
  if (isBottom) shifts.keep(nearZero.shift);
  const Inertia high = aboveSmallest(shifts, origin, nearZero, count, guess.value_or(ValueGuess{jitter * even}));
  return isBottom ? subintervalFromZero(shifts, origin, high) : CountedSubinterval{{origin, high}};
}

Subinterval encloseBeside(Counter& counter, Inertia near, int side, long long count, double distance) {
  // The steps aim by the density so far, and grow ever faster where that misleads.
  constexpr double leap = 10;
  const auto aim = static_cast<double>(count) + static_cast<double>(cheapSurplus(count)) / 2;
  Inertia far = near;
  const auto found = [&] { return side * (far.below - near.below); };
  for (int step = 1; found() < count; ++step) {
    const double next = near.shift + side * distance;
    const std::optional<Inertia> end = side * next > 0 ? endOfSpectrum(counter, next) : std::nullopt;
    far = end ? *end : counter.countNear(next, side * perturbation * distance);
    if (end) break;
    if (found() == 0) near = far;
    distance *= found() > 0 ? std::max(1.2 * step * step, aim / static_cast<double>(found())) : leap;
  }
  const long long first = side > 0 ? near.below : near.below - count;
  const Subinterval all = side > 0 ? Subinterval{near, far} : Subinterval{far, near};
  return found() <= count + cheapSurplus(2 * count) ? all : encloseIndices(counter, all, first, first + count);
}

Subinterval wholeSpectrum(Counter& counter) {
  return {endOfSpectrum(counter, -infinity).value(), endOfSpectrum(counter, infinity).value()};
}

Subinterval encloseIndices(Counter& counter, const Subinterval& spectrum, long long first, long long last) {
  const long long slack = cheapSurplus(last - first) / 2;  // At each end.
  constexpr double nearEnough = 0.25;                      // Of the span: so much empty space costs a solver little.
  Bracket lowest{spectrum.lower, spectrum.upper};
  Bracket highest = lowest;
  // An end is good once it is near, and has few others outside it or a cluster in the way.
  const auto needsWork = [&](const Bracket& end, long long others) {
    const double span = highest.high.shift - lowest.low.shift;
    const double finest = finestShare * std::abs(end.low.shift) + counter.scales.resolution(0) / finestShare;
    return !end.stuck && end.width() > std::max(finest, (others > slack ? leeway : nearEnough) * span);
  };
  for (;;) {
    const bool atLowest = needsWork(lowest, first - lowest.low.below);
    if (!atLowest && !needsWork(highest, highest.high.below - last)) break;
    Bracket& end = atLowest ? lowest : highest;
    const double shift = middle(counter, end.low.shift, end.high.shift);
    const Inertia point = counter.countNear(shift, leeway * std::min(end.width(), end.high.shift - shift));
    end.stuck = !end.holds(point);
    lowest.narrow(point, first);
    highest.narrow(point, last - 1);
  }
  return {lowest.low, highest.high};
}

std::vector<Subinterval> withoutSurplus(Counter& counter, Subinterval subinterval, long long first, long long last,
                                        double clusterWidth) {
  const long long surplus = mostSurplus(last - first);
  std::vector<Subinterval> subintervals;
  const auto addShare = [&](const Bracket& cluster, Subinterval::Share share) {
    Subinterval& part = *subintervals.insert(subintervals.begin(), {cluster.low, cluster.high, share});
    part.lower.below = std::max(first, cluster.low.below);
    part.upper.below = std::min(last, cluster.high.below);
  };

  Bracket top{subinterval.lower, subinterval.upper};
  while (top.high.below - last > surplus && !top.stuck) top.closeIn(counter, last - 1, clusterWidth);
  if (top.stuck) addShare(top, Subinterval::Share::lowest);
  subinterval.upper = top.stuck ? top.low : top.high;
  if (subinterval.upper.below <= first) return subintervals;

  Bracket bottom{subinterval.lower, subinterval.upper};
  while (first - bottom.low.below > surplus && !bottom.stuck) bottom.closeIn(counter, first, clusterWidth);
  subinterval.lower = bottom.stuck ? bottom.high : bottom.low;
  if (subinterval.lower.below < std::min(last, subinterval.upper.below))
    subintervals.insert(subintervals.begin(), subinterval);
  if (bottom.stuck) addShare(bottom, Subinterval::Share::highest);
  return subintervals;
}

}  // namespace RFDDES
