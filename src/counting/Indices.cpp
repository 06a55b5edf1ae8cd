#include "counting/Indices.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include "RFDDES_Errors.hpp"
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

void requireEigenvalues(const Pencil& pencil, long long asked, long long available, const char* where) {
  if (asked <= available) return;
  throw InputError(
      text(asked / pencil.copies, " eigenvalues were asked for, but the pencil has only ",
           std::max(0LL, available) / pencil.copies, " finite ones", where, ".",
           pencil.indefiniteMass ? " Load factors that are too near infinity to be counted are left out." : ""));
}

double evenValue(const Pencil& pencil, long long count) {
  return pencil.scales.typicalRatio * static_cast<double>(count) / static_cast<double>(pencil.size);
}

double spanOf(const Pencil& pencil, double value, long long count) {
  // The spacing of the eigenvalues grows with their size, if it changes.
  const double share = static_cast<double>(count) / static_cast<double>(pencil.size);
  return std::max(evenValue(pencil, count), share * std::abs(value));
}

Inertia aboveSmallest(const Pencil& pencil, const Inertia& origin, Inertia high, long long count, ValueGuess guess) {
  constexpr double beyondRows = 3;  // Times the largest ratio, where the spectrum may have ended.
  constexpr double leap = 30;       // Over a stretch without eigenvalues.
  const long long least = origin.below + count;
  Inertia low = origin;
  for (double shift = guess.value; high.below < least;) {
    low = high;
    const std::optional<Inertia> end =
        endOfSpectrum(pencil, shift > beyondRows * pencil.scales.largestRatio ? infinity : 0);
    high = end ? *end : pencil.countNear(shift, perturbation * shift);
    if (end && high.below < least) return high;
    const auto found = static_cast<double>(high.below - origin.below);
    shift = high.shift * (high.below == low.below ? leap : std::pow(aimFor(count) / found, guess.power));
  }
  // Interpolation takes two or three steps, unless there is a cluster, which withoutSurplus() finds sooner.
  constexpr int mostSteps = 6;
  return reach(pencil, origin, low, high, least, least + cheapSurplus(count), mostSteps);
}

CountedSubinterval encloseSmallest(const SplitPencil& pencil, long long count, const Guesser& guesser) {
  if (pencil.scales.massDefinite) requireEigenvalues(pencil, count, pencil.size);
  const double even = evenValue(pencil, count);
  const double underZero = -finestShare * unround * even;
  auto factor = pencil.blocksNear(underZero, underZero);
  Inertia origin = factor->inertia;
  Inertia high = origin;
  if (origin.below > 0) {
    factor.reset();
    origin = endOfSpectrum(pencil, -infinity).value();
    if (origin.below == high.below) origin = high;
    if (origin.below < high.below) tighten(pencil, origin, high);
  }

  const std::optional<ValueGuess> guess = factor && guesser ? guesser(*factor, aimFor(count)) : std::nullopt;
  high = aboveSmallest(pencil, origin, high, count, guess.value_or(ValueGuess{unround * even}));
  requireEigenvalues(pencil, count, high.below - origin.below);
  return factor ? subintervalFromZero(pencil, std::move(factor), high) : CountedSubinterval{{origin, high}};
}

Subinterval wholeSpectrum(const Pencil& pencil, long long least) {
  Subinterval subinterval{endOfSpectrum(pencil, -infinity).value(), endOfSpectrum(pencil, infinity).value()};
  requireEigenvalues(pencil, least, subinterval.count());
  return subinterval;
}

Subinterval encloseIndices(const Pencil& pencil, const Subinterval& spectrum, long long first, long long last) {
  const long long slack = cheapSurplus(last - first) / 2;  // At each end.
  constexpr double nearEnough = 0.25;                      // Of the span: so much empty space costs a solver little.
  Bracket lowest{spectrum.lower, spectrum.upper};
  Bracket highest = lowest;
  // An end is good once it is near, and has few others outside it or a cluster in the way.
  const auto needsWork = [&](const Bracket& end, long long others) {
    const double span = highest.high.shift - lowest.low.shift;
    const double finest = finestShare * std::abs(end.low.shift) + pencil.resolution(0) / finestShare;
    return !end.stuck && end.width() > std::max(finest, (others > slack ? leeway : nearEnough) * span);
  };
  for (;;) {
    const bool atLowest = needsWork(lowest, first - lowest.low.below);
    if (!atLowest && !needsWork(highest, highest.high.below - last)) break;
    Bracket& end = atLowest ? lowest : highest;
    const double shift = middle(pencil, end.low.shift, end.high.shift);
    const Inertia point = pencil.countNear(shift, leeway * std::min(end.width(), end.high.shift - shift));
    end.stuck = !end.holds(point);
    lowest.narrow(point, first);
    highest.narrow(point, last - 1);
  }
  return {lowest.low, highest.high};
}

std::vector<Subinterval> withoutSurplus(const Pencil& pencil, Subinterval subinterval, long long first, long long last,
                                        double clusterWidth) {
  const long long surplus = mostSurplus(last - first);
  std::vector<Subinterval> subintervals;
  const auto addShare = [&](const Bracket& cluster, Subinterval::Share share) {
    Subinterval& part = *subintervals.insert(subintervals.begin(), {cluster.low, cluster.high, share});
    part.lower.below = std::max(first, cluster.low.below);
    part.upper.below = std::min(last, cluster.high.below);
  };

  Bracket top{subinterval.lower, subinterval.upper};
  while (top.high.below - last > surplus && !top.stuck) top.closeIn(pencil, last - 1, clusterWidth);
  if (top.stuck) addShare(top, Subinterval::Share::lowest);
  subinterval.upper = top.stuck ? top.low : top.high;
  if (subinterval.upper.below <= first) return subintervals;

  Bracket bottom{subinterval.lower, subinterval.upper};
  while (first - bottom.low.below > surplus && !bottom.stuck) bottom.closeIn(pencil, first, clusterWidth);
  subinterval.lower = bottom.stuck ? bottom.high : bottom.low;
  if (subinterval.lower.below < std::min(last, subinterval.upper.below))
    subintervals.insert(subintervals.begin(), subinterval);
  if (bottom.stuck) addShare(bottom, Subinterval::Share::highest);
  return subintervals;
}

}  // namespace RFDDES
