#include "counting/Shaping.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Rayleigh-Ritz rounds every value by epsilon times the largest. Over this range of magnitudes, that leaves the
/// smallest its ten digits.
constexpr double widestScale = 0.937e5;
constexpr double nearlyHalf = 0.5063;

/// A range this narrow, relatively, has one scale, and interpolating in it gains nothing more.
constexpr double narrow = 1e-3;

/// Cuts where the magnitudes have grown by widestScale, and leaves out the pieces that are empty. Below the smallest
/// ratio, the rounding of the pencil itself is the larger, so all magnitudes there are of one scale.
std::vector<Subinterval> byScale(Counter& counter, const Subinterval& subinterval) {
  const double nearest = std::max({subinterval.lower.shift, -subinterval.upper.shift, counter.scales.smallestRatio});
  std::vector<double> cuts;
  for (double cut = widestScale * nearest; 2 * cut < std::max(subinterval.upper.shift, -subinterval.lower.shift);) {
    if (2 * cut < -subinterval.lower.shift) cuts.insert(cuts.begin(), -cut);
    if (2 * cut < subinterval.upper.shift) cuts.push_back(cut);
    cut *= widestScale;
  }
  std::vector<Subinterval> pieces;
  Subinterval rest = subinterval;
  for (const double cut : cuts) {
    if (rest.count() == 0) break;
    const Inertia point = counter.countNear(cut, narrow * cut);
    if (point.below > rest.lower.below) pieces.push_back({rest.lower, point});
    rest = {point, rest.upper};
  }
  if (rest.count() > 0) pieces.push_back(rest);
  return pieces;
}

/// An eigenvalue next to an end, on either side, costs the pairs near it many steps. This moves the end away from it:
/// inward over a gap, or outward over at most `surplus` eigenvalues.
void clear(Counter& counter, Inertia& end, double outward, double spacing, long long surplus) {
  constexpr double firstOffset = 0.2137;  // Of the mean spacing: a step that usually stays in the same gap.
  constexpr double shrinking = 30;
  constexpr double leastGain = 4;  // In the distance, for a factorisation to be worth it.
  constexpr int mostTries = 3;
  spacing = std::min(spacing, std::abs(end.shift) + counter.scales.smallestRatio);  // The end keeps its scale.
  if (!isCrowded(end, spacing)) return;
  double offset = firstOffset * spacing;
  for (int k = 0; k < mostTries && offset > leastGain * std::abs(end.nearest); ++k, offset /= shrinking) {
    for (const double direction : {-outward, outward}) {
      if (direction != outward && end.nearest * outward < 0) continue;
      const auto count = counter.tryCount(end.shift + direction * offset).result;
      if (!count || std::abs(count->below - end.below) > (direction == outward ? surplus : 0)) continue;
      end = *count;
      return;
    }
  }
}

}  // namespace

double middle(const Counter& counter, double lower, double upper) {
  // On a narrow range the scale makes no difference, and the functions would cost digits.
  if (std::abs(upper - lower) < narrow * std::abs(upper)) return lower + nearlyHalf * (upper - lower);
  constexpr double belowRatios = 0.01;  // Under this, only the smooth modes of a mesh remain, which are few.
  const double linear = belowRatios * counter.scales.smallestRatio;
  return linear * std::sinh((1 - nearlyHalf) * std::asinh(lower / linear) + nearlyHalf * std::asinh(upper / linear));
}

bool isCrowded(const Inertia& end, double spacing) {
  constexpr double crowded = 0.01;  // One end in fifty is that near by chance.
  return !(std::abs(end.nearest) > crowded * spacing);
}

bool mayBeLoose(const Counter& counter, double end) {
  constexpr double oneMaterial = 1e3;  // Ratios that spread further may leave whole decades empty.
  return end > 2 * std::min(counter.scales.typicalRatio, oneMaterial * counter.scales.smallestRatio);
}

void tighten(Counter& counter, Inertia& end, const Inertia& other) {
  constexpr int mostSteps = 16;  // Each halves the logarithm of the range.
  double inner = other.shift;
  for (int k = 0; k < mostSteps && std::abs(end.shift - inner) > std::abs(inner - other.shift) / 2; ++k) {
    const double shift = middle(counter, inner, end.shift);
    const Counter::Attempt attempt = counter.tryCount(shift);
    if (attempt.result && attempt.result->below == end.below) {
      end = *attempt.result;
    } else {
      inner = shift;
    }
  }
}

Inertia reach(Counter& counter, const Inertia& origin, Inertia low, Inertia high, long long least, long long most,
              int mostSteps) {
  const double target = static_cast<double>(least + most) / 2 - static_cast<double>(origin.below);
  for (int k = 0; k < mostSteps && high.below > most; ++k) {
    const double near = low.shift - origin.shift;
    const double far = high.shift - origin.shift;
    if (far - near < std::max(narrow * far, counter.scales.resolution(high.shift) / perturbation)) break;
    const auto lowCount = static_cast<double>(low.below - origin.below);
    const auto highCount = static_cast<double>(high.below - origin.below);
    double distance = near + (far - near) * (target - lowCount) / (highCount - lowCount);
    if (lowCount > 0)
      distance = near * std::pow(far / near, std::log(target / lowCount) / std::log(highCount / lowCount));
    // Interpolation crawls up a cluster, so every third step halves the range, or takes two decades off an open one.
    if (k % 3 == 2) distance = near > 0 ? std::sqrt(near * far) : far / 100;
    // It moves down if it must, since `high` may be the last place where counts succeed.
    const Inertia next = counter.countNear(origin.shift + distance * (1 + perturbation / 10), -perturbation * distance);
    if (next.shift <= low.shift || next.shift >= high.shift) break;
    (next.below < least ? low : high) = next;
  }
  return high;
}

std::vector<Subinterval> shaped(Counter& counter, const Subinterval& subinterval, long long surplus) {
  std::vector<Subinterval> pieces = byScale(counter, subinterval);
  for (Subinterval& piece : pieces) {
    if (mayBeLoose(counter, piece.upper.shift)) tighten(counter, piece.upper, piece.lower);
    if (mayBeLoose(counter, -piece.lower.shift)) tighten(counter, piece.lower, piece.upper);
    // A subinterval around one eigenvalue has no width to speak of, but needs room for the errors of a first pass.
    constexpr double halfTheDigits = 1e8;
    const double room = halfTheDigits * counter.scales.resolution(piece.centre());
    const double spacing = std::max(piece.width() / static_cast<double>(piece.count()), room);
    clear(counter, piece.lower, -1, spacing, &piece == &pieces.front() ? surplus : 0);
    clear(counter, piece.upper, 1, spacing, &piece == &pieces.back() ? surplus : 0);
  }
  return pieces;
}

std::vector<Subinterval> slicesOf(Counter& counter, const Subinterval& subinterval, int count) {
  constexpr int mostSteps = 60;  // A third of them halve the range, which reaches any cluster.
  constexpr int evenness = 10;   // The slices differ by one part in so many.
  if (count == 1 || !subinterval.isWhole()) return {subinterval};
  std::vector<Subinterval> slices;
  Inertia start = subinterval.lower;
  for (int left = count; left > 1; --left) {
    const long long share = (subinterval.upper.below - start.below) / left;
    if (share == 0) continue;
    const long long target = start.below + share;
    const Inertia cut = reach(counter, start, start, subinterval.upper, target - share / evenness,
                              target + share / evenness, mostSteps);
    if (cut.below == subinterval.upper.below) break;
    slices.push_back({std::exchange(start, cut), cut});
  }
  slices.push_back({start, subinterval.upper});
  return slices;
}

}  // namespace RFDDES
