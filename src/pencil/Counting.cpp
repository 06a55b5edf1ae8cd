#include "pencil/Counting.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "RFDDES_Errors.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Windows and probes are placed at such unround fractions, which model problems do not have as eigenvalues.
constexpr double marginFraction = 1.37e-4;
constexpr double belowZeroFraction = 0.0213;

Checkpoint countNear(const Pencil& pencil, double shift, double step) {
  return pencil.factorNear(shift, step)->inertia;
}

/// The smallest distance at which shifts near `value` could be told apart.
double resolution(const Pencil& pencil, double value) {
  return epsilon * (std::abs(value) + pencil.scales.smallestRatio);
}

/// The count at a shift or a little beyond, unless the pencil is singular to rounding there.
std::optional<Checkpoint> tryCount(const Pencil& pencil, double shift) {
  for (const double factor : {1.0, 1.137}) {
    if (const auto factored = pencil.tryFactor(factor * shift).factor) return factored->inertia;
  }
  return std::nullopt;
}

/// Beyond the ratios of the rows, eigenvalues come only from near-null vectors of M. They are followed for nine more
/// decades, but no further than A - shift M can be told from a singular matrix: past that they are rounding errors of
/// infinite ones. Returns nothing if `limit` comes first.
std::optional<Checkpoint> endOfSpectrum(const Pencil& pencil, double limit) {
  const Scales& scales = pencil.scales;
  const double beyondRows = 2.137 * scales.largestRatio;
  const double farthest = 1e9 * beyondRows;
  // Penalties put the largest ratio far beyond where a singular M lets the other rows be factored.
  const double first = scales.massDefinite ? beyondRows : std::min(beyondRows, 2.137e9 * scales.smallestRatio);
  if (std::abs(limit) <= first) return std::nullopt;
  const double start = std::copysign(first, limit);
  Checkpoint last = countNear(pencil, start, start / 10);
  while (std::abs(last.shift) < farthest / 2 && last.below != (limit > 0 ? pencil.size : 0)) {
    const bool reachesLimit = 1e3 * std::abs(last.shift) >= std::abs(limit);
    const std::optional<Checkpoint> next = tryCount(pencil, reachesLimit ? limit : 1e3 * last.shift);
    if (!next) break;
    if (reachesLimit) return std::nullopt;
    last = *next;
  }
  return last;
}

/// The count just outside an endpoint, on the side of `margin`.
Checkpoint countOutside(const Pencil& pencil, double endpoint, double margin, double step) {
  if (auto end = endOfSpectrum(pencil, endpoint)) return *end;
  return countNear(pencil, endpoint + margin, step);
}

/// Halfway on a scale that is linear within `linear` of zero and logarithmic outside.
double middle(double lower, double upper, double linear) {
  return linear * std::sinh(0.4937 * std::asinh(lower / linear) + 0.5063 * std::asinh(upper / linear));
}

/// Whether an end of a window is so far out that much of the window may be empty.
bool mayBeLoose(const Pencil& pencil, double end) {
  return end > 2 * std::min(pencil.scales.typicalRatio, 1e3 * pencil.scales.smallestRatio);
}

/// Moves `end` towards `other` over the part where there are no eigenvalues.
void tighten(const Pencil& pencil, Checkpoint& end, const Checkpoint& other) {
  constexpr int mostSteps = 16;
  double inner = other.shift;
  for (int k = 0; k < mostSteps && std::abs(end.shift - inner) > std::abs(inner - other.shift) / 2; ++k) {
    const double shift = middle(inner, end.shift, 0.01 * pencil.scales.smallestRatio);
    const Pencil::Attempt attempt = pencil.tryFactor(shift);
    if (attempt.factor && attempt.factor->inertia.below == end.below) {
      end = attempt.factor->inertia;
    } else {
      inner = shift;
    }
  }
}

/// Between two checkpoints, a shift with from `least` to `most` eigenvalues below it; or, if a cluster is in the way,
/// one just above the cluster. The count is taken to grow as a power of the distance from `origin`.
Checkpoint reach(const Pencil& pencil, const Checkpoint& origin, Checkpoint low, Checkpoint high, long long least,
                 long long most) {
  constexpr int mostSteps = 60;
  const double target = static_cast<double>(least + most) / 2 - static_cast<double>(origin.below);
  for (int k = 0; k < mostSteps && high.below > most; ++k) {
    const double near = low.shift - origin.shift;
    const double far = high.shift - origin.shift;
    if (far - near < std::max(1e-3 * far, 1e4 * resolution(pencil, high.shift))) break;
    const auto lowCount = static_cast<double>(low.below - origin.below);
    const auto highCount = static_cast<double>(high.below - origin.below);
    double distance = near + (far - near) * (target - lowCount) / (highCount - lowCount);
    if (lowCount > 0)
      distance = near * std::pow(far / near, std::log(target / lowCount) / std::log(highCount / lowCount));
    if (k % 3 == 2) distance = near > 0 ? std::sqrt(near * far) : far / 100;  // Interpolation crawls up a cluster.
    const Checkpoint next = countNear(pencil, origin.shift + distance * (1 + 1e-5), 1e-4 * distance);
    if (next.shift >= high.shift) break;
    (next.below < least ? low : high) = next;
  }
  return high;
}

InputError tooMany(long long asked, long long available) {
  return InputError(text(asked, " eigenvalues were asked for, but the pencil has only ", available, " finite ones."));
}

/// Two checkpoints that close in on an eigenvalue.
struct Bracket {
  Checkpoint low;
  Checkpoint high;
  bool stuck = false;  ///< No shift between them can be factored.

  [[nodiscard]] double width() const { return high.shift - low.shift; }
  [[nodiscard]] bool holds(const Checkpoint& point) const {
    return low.shift < point.shift && point.shift < high.shift;
  }
};

}  // namespace

Window windowAround(const Pencil& pencil, double lower, double upper) {
  const double bound = 10 * pencil.scales.largestRatio;
  const auto marginAt = [&](double endpoint) {
    const double width =
        std::min(upper - lower, 10 * (std::abs(endpoint) + std::min(bound, pencil.scales.typicalRatio)));
    return std::max({marginFraction * width, 1.37e-8 * std::abs(endpoint), 1e3 * resolution(pencil, 0)});
  };
  Window window;
  window.upper = countOutside(pencil, upper, marginAt(upper), marginAt(upper));
  // Most pencils have no negative eigenvalues. Then one count clear of any zero ones does for the lower end.
  std::optional<Checkpoint> belowZero;
  if (lower <= 0 && upper > 0) {
    const double shift = -belowZeroFraction * std::min(window.upper.shift, pencil.scales.typicalRatio);
    window.lowerFactor = pencil.factorNear(shift, shift);
    belowZero = window.lowerFactor->inertia;
  }
  if (belowZero && belowZero->below == 0) {
    window.lower = *belowZero;
  } else {
    window.takeLowerFactor();
    window.lower = countOutside(pencil, lower, -marginAt(lower), -marginAt(lower));
    if (belowZero && belowZero->below == window.lower.below) window.lower = *belowZero;
  }
  if (window.count() <= 0) return window;
  if (mayBeLoose(pencil, window.upper.shift)) tighten(pencil, window.upper, window.lower);
  if (mayBeLoose(pencil, -window.lower.shift)) tighten(pencil, window.lower, window.upper);
  return window;
}

Window windowOfSmallest(const Pencil& pencil, long long count) {
  if (count > pencil.size && pencil.scales.massDefinite) throw tooMany(count, pencil.size);
  const double guess = pencil.scales.typicalRatio * static_cast<double>(count) / static_cast<double>(pencil.size);
  Checkpoint origin = countNear(pencil, -1.37e-6 * guess, -1.37e-6 * guess);
  const bool semidefinite = origin.below == 0;
  Checkpoint high = origin;
  if (!semidefinite) {
    origin = endOfSpectrum(pencil, -infinity).value();
    if (origin.below == high.below) origin = high;
    if (origin.below < high.below) tighten(pencil, origin, high);
  }

  const long long least = origin.below + count;
  Checkpoint low = origin;
  for (double shift = 1.37 * guess; high.below < least;) {
    low = high;
    const std::optional<Checkpoint> end = endOfSpectrum(pencil, shift > 3 * pencil.scales.largestRatio ? infinity : 0);
    high = end ? *end : countNear(pencil, shift, 1e-4 * shift);
    if (end && high.below < least) throw tooMany(count, high.below - origin.below);
    const double ratio = static_cast<double>(count) / (static_cast<double>(high.below - origin.below) + 0.1);
    shift = high.shift * (high.below == low.below ? 30 : 1.1 * ratio);
  }
  Window window{origin, reach(pencil, origin, low, high, least, least + 8 + count / 6)};
  if (mayBeLoose(pencil, window.upper.shift)) tighten(pencil, window.upper, window.lower);
  if (semidefinite) window.lower.shift = std::min(origin.shift, -belowZeroFraction * window.upper.shift);
  return window;
}

bool isSemidefinite(const Pencil& pencil) {
  const double shift = -1e3 * resolution(pencil, 0);
  return countNear(pencil, shift, shift).below == 0;
}

Window wholeSpectrum(const Pencil& pencil, long long least) {
  Window window{endOfSpectrum(pencil, -infinity).value(), endOfSpectrum(pencil, infinity).value()};
  if (window.count() < least) throw tooMany(least, std::max(0LL, window.count()));
  return window;
}

Window windowOfPlaces(const Pencil& pencil, const Window& spectrum, long long first, long long last) {
  const long long slack = 4 + (last - first) / 12;
  Bracket lowest{spectrum.lower, spectrum.upper};
  Bracket highest = lowest;
  // An end is good once it is near, and has few others outside it or a cluster in the way.
  const auto needsWork = [&](const Bracket& end, long long others) {
    const double span = highest.high.shift - lowest.low.shift;
    const double finest = 1e-6 * std::abs(end.low.shift) + 1e6 * resolution(pencil, 0);
    return !end.stuck && end.width() > std::max(finest, (others > slack ? 1e-3 : 0.25) * span);
  };
  for (;;) {
    const bool atLowest = needsWork(lowest, first - lowest.low.below);
    if (!atLowest && !needsWork(highest, highest.high.below - last)) break;
    Bracket& end = atLowest ? lowest : highest;
    const double shift = middle(end.low.shift, end.high.shift, 0.01 * pencil.scales.smallestRatio);
    const Checkpoint point = countNear(pencil, shift, 1e-3 * std::min(end.width(), end.high.shift - shift));
    end.stuck = !end.holds(point);
    if (lowest.holds(point)) (point.below <= first ? lowest.low : lowest.high) = point;
    if (highest.holds(point)) (point.below < last ? highest.low : highest.high) = point;
  }
  return windowAround(pencil, lowest.low.shift, highest.high.shift);
}

long long firstOfSmallestMagnitudes(const Pencil& pencil, const Window& spectrum, long long count) {
  long long least = spectrum.lower.below;
  long long most = spectrum.upper.below - count;
  double inner = 0;
  double outer = std::max(-spectrum.lower.shift, spectrum.upper.shift);
  // The wanted eigenvalues either hold all those within a radius, or are among them.
  while (least < most && outer - inner > 1e-10 * outer + 1e3 * resolution(pencil, 0)) {
    const double radius = middle(inner, outer, 1e6 * resolution(pencil, 0));
    const double step = 1e-3 * (outer - radius);
    const Checkpoint low = -radius > spectrum.lower.shift ? countNear(pencil, -radius, -step) : spectrum.lower;
    const Checkpoint high = radius < spectrum.upper.shift ? countNear(pencil, radius, step) : spectrum.upper;
    if (std::max(-low.shift, high.shift) > outer) break;  // What is left is within rounding of an eigenvalue.
    (high.below - low.below < count ? inner : outer) = radius;
    least = std::clamp(std::min(low.below, high.below - count), least, most);
    most = std::clamp(std::max(low.below, high.below - count), least, most);
  }
  return least;
}

Window windowOfNearest(const Pencil& pencil, double value, long long count, double radius) {
  constexpr int mostSteps = 200;
  const double farthest = std::abs(value) + 1e10 * pencil.scales.largestRatio;
  const auto around = [&](double distance) {
    return Window{countOutside(pencil, value - distance, 0, -1e-4 * distance),
                  countOutside(pencil, value + distance, 0, 1e-4 * distance)};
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
    const double shift = -belowZeroFraction * std::min(window.upper.shift, pencil.scales.typicalRatio);
    const Checkpoint belowZero = countNear(pencil, shift, shift);
    if (belowZero.below == window.lower.below) window.lower = belowZero;
  }
  return window;
}

Window exactWindow(const Pencil& pencil, double lower, double upper) {
  const auto at = [&](double endpoint, double side) {
    return countOutside(pencil, endpoint, 0, side * 10 * resolution(pencil, endpoint));
  };
  return {at(lower, -1), at(upper, 1)};
}

std::vector<Window> slicesOf(const Pencil& pencil, const Window& window, int count) {
  if (count == 1) return {{window.lower, window.upper, window.takeLowerFactor()}};
  window.takeLowerFactor();
  std::vector<Window> slices;
  Checkpoint start = window.lower;
  for (int left = count; left > 1; --left) {
    const long long share = (window.upper.below - start.below) / left;
    if (share == 0) continue;
    const long long target = start.below + share;
    const Checkpoint cut = reach(pencil, start, start, window.upper, target - share / 10, target + share / 10);
    if (cut.below == window.upper.below) break;
    slices.push_back({std::exchange(start, cut), cut});
  }
  slices.push_back({start, window.upper});
  return slices;
}

}  // namespace RFDDES
