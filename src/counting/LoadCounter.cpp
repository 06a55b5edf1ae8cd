#include "counting/LoadCounter.hpp"

#include <algorithm>
#include <cmath>

namespace RFDDES {
namespace {

/// Turns a count at lambda into that at nu = -1 / lambda, or back.
Inertia inverted(Inertia count, long long indexOffset) {
  const double nearest = count.shift + count.nearest;
  count.shift = -1 / count.shift;
  count.nearest = nearest * count.shift < 0 ? -1 / nearest - count.shift : infinity;
  count.below += indexOffset;
  return count;
}

}  // namespace

LoadCounter::LoadCounter(Counter& plain, const Form& form) : Counter({}, 2 * plain.size), plain_(plain), form_(form) {
  scales.massIndefinite = true;
  // Rows of G that should be zero may hold what cancellation left. So only the smallest ratio is believed, and the walk
  // to the end of the spectrum starts near it, before rounding in G could have made load factors.
  constexpr double oneMaterial = 30;
  scales.smallestRatio = 1 / plain.scales.largestRatio;
  scales.typicalRatio = std::min(1 / plain.scales.typicalRatio, oneMaterial * scales.smallestRatio);
  scales.largestRatio = scales.typicalRatio;
  scales.beyondRatios *= std::min(1 / plain.scales.smallestRatio / scales.largestRatio, 1 / square(epsilon));
}

Counter::Attempt LoadCounter::attempt(double shift) {
  const double load = std::copysign(std::max(std::abs(shift), negligibleLoad * scales.smallestRatio), shift);
  const auto [count, needsPivoting, clearance] = plain_.tryCount(-1 / load);
  if (!count) return {std::nullopt, needsPivoting, std::min(clearance * square(load), std::abs(load))};
  Inertia result = inverted(*count, -indexOffset(load));
  result.shift = load;
  return {result};
}

std::optional<long long> LoadCounter::countWithLeeway(double shift, double side) {
  const std::optional<long long> below = shift != 0 ? plain_.countWithLeeway(-1 / shift, side) : std::nullopt;
  return below ? std::optional(*below - indexOffset(shift)) : std::nullopt;
}

std::optional<long long> LoadCounter::countAtInfinity(double side) const {
  const auto count = plain_.tryCount(0).result;
  return count ? std::optional(count->below - indexOffset(side)) : std::nullopt;
}

Inertia LoadCounter::plainCount(const Inertia& count) const {
  return inverted(count, indexOffset(count.shift));
}

}  // namespace RFDDES
