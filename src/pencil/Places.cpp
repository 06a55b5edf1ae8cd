#include "pencil/Places.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include "RFDDES_Errors.hpp"
#include "pencil/Counting.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Values within so many roundings of the smallest ratio count as zero.
constexpr double zeroRoundings = 1e3;
/// Bisection resolves an end to this share of its value or of that ratio; what is nearer is left to the solver.
constexpr double finestShare = 1e-6;
/// A count inside a bracket may move by this share of it.
constexpr double leeway = 1e-3;

/// A guess is a few percent off. Falling short costs a factorisation, and overshooting only those few percent.
double aimFor(long long count) {
  return 1.05 * static_cast<double>(count) + 2;
}

/// Two checkpoints that close in on an eigenvalue.
struct Bracket {
  Checkpoint low;
  Checkpoint high;
  bool stuck = false;  ///< There is nothing to gain from a shift between them.

  [[nodiscard]] double width() const { return high.shift - low.shift; }
  [[nodiscard]] bool holds(const Checkpoint& point) const {
    return low.shift < point.shift && point.shift < high.shift;
  }
  /// Takes a point inside for the end on its side of the eigenvalue at `place`.
  void narrow(const Checkpoint& point, long long place) {
    if (holds(point)) (point.below <= place ? low : high) = point;
  }
};

/// A shift just past the eigenvalue that an end of the bracket has seen nearest. Near a cluster that estimate gains
/// two digits at each step, where halving gains a third of one.
std::optional<double> aimAtCluster(const Bracket& bracket) {
  const bool fromLow = std::abs(bracket.low.nearest) < std::abs(bracket.high.nearest);
  const Checkpoint& end = fromLow ? bracket.low : bracket.high;
  const double shift = end.shift + (1 + unround / 100) * end.nearest;
  if (shift > bracket.low.shift && shift < bracket.high.shift) return shift;
  return std::nullopt;
}

/// Narrows the bracket around the eigenvalue at `place` until it is `good`, or stuck on a cluster.
Bracket closeIn(const Pencil& pencil, Bracket bracket, long long place, double clusterWidth,
                const std::function<bool(const Bracket&)>& good) {
  for (bool aims = true; !good(bracket) && !bracket.stuck;) {
    const double before = bracket.width();
    const std::optional<double> aim = aims ? aimAtCluster(bracket) : std::nullopt;
    const double shift = aim.value_or(middle(pencil, bracket.low.shift, bracket.high.shift));
    const Pencil::Attempt attempt = pencil.tryFactor(shift);
    constexpr double nearlyHalf = 0.49;  // So that rounding leaves the bracket no wider than a cluster.
    const double radius = nearlyHalf * clusterWidth * std::abs(shift);
    if (attempt.factor && std::abs(attempt.factor->inertia.nearest) > radius / 2) {
      bracket.narrow(attempt.factor->inertia, place);
    } else {
      const double step = std::max(radius, stepOff(pencil, shift, attempt.clearance));
      const Bracket around{pencil.countNear(shift - step, -step), pencil.countNear(shift + step, step)};
      bracket.narrow(around.low, place);
      bracket.narrow(around.high, place);
      bracket.stuck = bracket.width() <= around.width() && around.low.below <= place && place < around.high.below;
    }
    bracket.stuck = bracket.stuck || (!aim && bracket.width() == before);
    aims = !aim || bracket.width() < before / 4;
  }
  return bracket;
}

}  // namespace

void requireEigenvalues(const Pencil& pencil, long long asked, long long available) {
  if (asked <= available) return;
  throw InputError(text(asked / pencil.copies, " eigenvalues were asked for, but the pencil has only ",
                        std::max(0LL, available) / pencil.copies, " finite ones."));
}

double evenValue(const Pencil& pencil, long long count) {
  return pencil.scales.typicalRatio * static_cast<double>(count) / static_cast<double>(pencil.size);
}

Checkpoint aboveSmallest(const Pencil& pencil, const Checkpoint& origin, Checkpoint high, long long count,
                         ValueGuess guess) {
  constexpr double beyondRows = 3;  // Times the largest ratio, where the spectrum may have ended.
  constexpr double leap = 30;       // Over a stretch without eigenvalues.
  const long long least = origin.below + count;
  Checkpoint low = origin;
  for (double shift = guess.value; high.below < least;) {
    low = high;
    const std::optional<Checkpoint> end =
        endOfSpectrum(pencil, shift > beyondRows * pencil.scales.largestRatio ? infinity : 0);
    high = end ? *end : pencil.countNear(shift, nudge * shift);
    if (end && high.below < least) return high;
    const auto found = static_cast<double>(high.below - origin.below);
    shift = high.shift * (high.below == low.below ? leap : std::pow(aimFor(count) / found, guess.power));
  }
  // Interpolation takes two or three steps, unless there is a cluster, which withoutSurplus() finds sooner.
  constexpr int mostSteps = 6;
  return reach(pencil, origin, low, high, least, least + cheapSurplus(count), mostSteps);
}

CountedWindow windowOfSmallest(const SplitPencil& pencil, long long count, const Guesser& guesser) {
  if (pencil.scales.massDefinite) requireEigenvalues(pencil, count, pencil.size);
  const double even = evenValue(pencil, count);
  const double underZero = -finestShare * unround * even;
  auto factor = pencil.blocksNear(underZero, underZero);
  Checkpoint origin = factor->inertia;
  Checkpoint high = origin;
  if (origin.below > 0) {
    factor.reset();
    origin = endOfSpectrum(pencil, -infinity).value();
    if (origin.below == high.below) origin = high;
    if (origin.below < high.below) tighten(pencil, origin, high);
  }

  const std::optional<ValueGuess> guess = factor && guesser ? guesser(*factor, aimFor(count)) : std::nullopt;
  high = aboveSmallest(pencil, origin, high, count, guess.value_or(ValueGuess{unround * even}));
  requireEigenvalues(pencil, count, high.below - origin.below);
  return factor ? windowFromZero(pencil, std::move(factor), high) : CountedWindow{{origin, high}};
}

bool isSemidefinite(const Pencil& pencil) {
  const double shift = -zeroRoundings * pencil.resolution(0);
  return pencil.countNear(shift, shift).below == 0;
}

Window wholeSpectrum(const Pencil& pencil, long long least) {
  Window window{endOfSpectrum(pencil, -infinity).value(), endOfSpectrum(pencil, infinity).value()};
  requireEigenvalues(pencil, least, window.count());
  return window;
}

Window windowOfPlaces(const Pencil& pencil, const Window& spectrum, long long first, long long last) {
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
    const Checkpoint point = pencil.countNear(shift, leeway * std::min(end.width(), end.high.shift - shift));
    end.stuck = !end.holds(point);
    lowest.narrow(point, first);
    highest.narrow(point, last - 1);
  }
  return {lowest.low, highest.high};
}

std::vector<Window> withoutSurplus(const Pencil& pencil, Window window, long long first, long long last,
                                   double clusterWidth) {
  const long long surplus = mostSurplus(last - first);
  std::vector<Window> windows;
  const auto addShare = [&](const Bracket& cluster, Window::Share share) {
    Window& part = *windows.insert(windows.begin(), {cluster.low, cluster.high, share});
    part.lower.below = std::max(first, cluster.low.below);
    part.upper.below = std::min(last, cluster.high.below);
  };

  const Bracket top = closeIn(pencil, {window.lower, window.upper}, last - 1, clusterWidth,
                              [&](const Bracket& around) { return around.high.below - last <= surplus; });
  if (top.stuck) addShare(top, Window::Share::lowest);
  window.upper = top.stuck ? top.low : top.high;
  if (window.upper.below <= first) return windows;

  const Bracket bottom = closeIn(pencil, {window.lower, window.upper}, first, clusterWidth,
                                 [&](const Bracket& around) { return first - around.low.below <= surplus; });
  window.lower = bottom.stuck ? bottom.high : bottom.low;
  if (window.lower.below < std::min(last, window.upper.below)) windows.insert(windows.begin(), window);
  if (bottom.stuck) addShare(bottom, Window::Share::highest);
  return windows;
}

long long firstOfNearest(const Pencil& pencil, const Window& window, double target, long long count) {
  long long least = window.lower.below;
  long long most = window.upper.below - count;
  constexpr double tenDigits = 1e-10;
  double inner = 0;
  double outer = std::max(target - window.lower.shift, window.upper.shift - target);
  // The wanted eigenvalues either hold all those within a radius, or are among them.
  while (least < most && outer - inner > tenDigits * outer + zeroRoundings * pencil.resolution(target)) {
    const double radius = middle(inner, outer, pencil.resolution(target) / finestShare);
    const double step = leeway * (outer - radius);
    const Checkpoint low =
        target - radius > window.lower.shift ? pencil.countNear(target - radius, -step) : window.lower;
    const Checkpoint high =
        target + radius < window.upper.shift ? pencil.countNear(target + radius, step) : window.upper;
    // What is left is within rounding of an eigenvalue.
    if (std::max(target - low.shift, high.shift - target) > outer) break;
    (high.below - low.below < count ? inner : outer) = radius;
    least = std::clamp(std::min(low.below, high.below - count), least, most);
    most = std::clamp(std::max(low.below, high.below - count), least, most);
  }
  // From far away, many eigenvalues are at one distance to ten digits. Their order still tells which are the nearest.
  if (least == most || target == 0) return least;
  return std::clamp(countAtEnd(pencil, target, -1).below - count, least, most);
}

}  // namespace RFDDES
