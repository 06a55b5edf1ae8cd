#include "counting/OneSide.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "counting/Indices.hpp"

namespace RFDDES {

OneSide eigenvaluesBeside(const Pencil& pencil, double shift, int side, long long count, std::optional<Inertia> start) {
  std::vector<MovedEnd> moved;
  Inertia near = start ? *std::move(start) : countAtEnd(pencil, shift, side, moved);
  const bool isBlurred = !moved.empty() && !isSettled(pencil, moved.front());

  // The steps aim by the density so far, and grow ever faster where that misleads.
  constexpr double leap = 10;
  const auto aim = static_cast<double>(count) + static_cast<double>(cheapSurplus(count)) / 2;
  double distance = (1 + unround / 100) * spanOf(pencil, near.shift, count);
  Inertia far = near;
  const auto found = [&] { return side * (far.below - near.below); };
  for (int step = 1; found() < count; ++step) {
    const double next = near.shift + side * distance;
    const std::optional<Inertia> end = side * next > 0 ? endOfSpectrum(pencil, next) : std::nullopt;
    far = end ? *end : pencil.countNear(next, side * perturbation * distance);
    if (end) requireEigenvalues(pencil, count, found(), side > 0 ? " above the shift" : " below the shift");
    if (found() == 0) near = far;
    distance *= found() > 0 ? std::max(1.2 * step * step, aim / static_cast<double>(found())) : leap;
  }

  const long long first = side > 0 ? near.below : near.below - count;
  const Subinterval subinterval = side > 0 ? Subinterval{near, far} : Subinterval{far, near};
  const bool holdsFew = found() <= count + cheapSurplus(2 * count);
  return {holdsFew ? subinterval : encloseIndices(pencil, subinterval, first, first + count), first, isBlurred};
}

}  // namespace RFDDES
