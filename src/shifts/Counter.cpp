#include "shifts/Counter.hpp"

#include <algorithm>
#include <cmath>

#include "RFDDES_Errors.hpp"

namespace RFDDES {

Counter::Attempt Counter::tryCount(double shift) {
  Attempt outcome = attempt(shift);
  if (outcome.result) counts.push_back(*outcome.result);
  return outcome;
}

Inertia Counter::countNear(double shift, double step) {
  constexpr int mostInstabilities = 5;   // The offsets then span three decades, so no single pivot is to blame.
  constexpr double growth = 3 + jitter;  // So that no two offsets meet the same pattern of a model problem.
  // A hundred times every scale in sight, the shift is no longer near anything.
  const double farthest = 100 * (std::abs(shift) + std::abs(step) + scales.typicalRatio);
  int instabilities = 0;
  for (double offset = 0; std::abs(offset) <= farthest;) {
    const Attempt outcome = tryCount(shift + offset);
    if (outcome.result) return *outcome.result;
    if (outcome.needsPivoting && ++instabilities == mostInstabilities) throw UnstableDecomposition();
    const bool known = outcome.clearance > std::abs(step);
    offset = known ? 2 * offset + std::copysign(outcome.clearance, step) : growth * offset + step;
  }
  // Near infinity counts succeed only by chance, so the steps may have passed over all that do.
  const auto distance = [&](const Inertia& count) {
    return (count.shift - shift) / step > 0 ? std::abs(count.shift - shift) : infinity;
  };
  const auto next = std::min_element(counts.begin(), counts.end(),
                                     [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  if (next != counts.end() && distance(*next) < infinity) return *next;
  throw InputError(
      "A - s M is singular to rounding at every shift s, though no common null vector of A and M could be isolated. "
      "Look for a part with neither mass nor support, or for links that are 1e14 times stiffer than their neighbours.");
}

double Counter::stepOff(double shift, double clearance) const {
  constexpr double roundings = 10;
  return std::max(roundings * scales.resolution(shift), clearance);
}

}  // namespace RFDDES
