#include "spectrum/FromZero.hpp"

#include <algorithm>
#include <cmath>

#include "shifts/Passing.hpp"
#include "tuning/RunCosts.hpp"

namespace RFDDES {

std::optional<Selection> presumeFromZero(Shifts& shifts, const Request& request) {
  const double top = request.upper;
  const PencilSize size(shifts.pencil);
  if (request.count || request.form.buckling || !shifts.scales.massDefinite) return std::nullopt;
  if (request.lower > 0 || !(top > 0) || mayBeLoose(shifts, top)) return std::nullopt;
  if (!factorIsDear(size) && !countsInPassing(shifts.pencil) && isSmall(size)) return std::nullopt;

  const auto count = [&] { return shifts.tryCount(top).result; };
  const bool servesLanczos = factorIsDear(size);
  const std::optional<Inertia> upper = servesLanczos ? shifts.withFactors(Shifts::Use::solve, count) : count();
  if (!upper || upper->below == 0) return std::nullopt;
  constexpr double mostRisk = 20;  // In factorisations.
  const double spacing = top / static_cast<double>(upper->below);
  if (isCrowded(*upper, spacing) || factorisationsEachRun(size, upper->below) > mostRisk) {
    return std::nullopt;
  }
  const double bottom = shiftBelowZero(shifts, top);
  const Inertia lower{bottom, 0, std::vector<int>(upper->interiorBelow.size()), spacing - bottom};
  Selection selection({{lower, *upper}}, {0, upper->below});
  selection.subintervals[0].isPresumed = true;
  if (servesLanczos) selection.startShift = top;
  return selection;
}

void settleLowerEnd(Shifts& shifts, const Request& request, const Slice& slice, Selection& selection) {
  const Subinterval& all = selection.subintervals[0];
  const auto isInside = [&](int j) {
    const Quality& quality = slice.qualities[j];
    return slice.modes.values[j] - quality.error - quality.bound - Accuracy::levelOf(quality.rounding) > request.lower;
  };
  if (request.form.buckling || std::all_of(slice.wanted.begin(), slice.wanted.end(), isInside)) return;
  const Inertia end = countAtEnd(shifts, request.lower, -1, selection.movedEnds);
  selection.run[0] = std::min(end.below, selection.run[1]);
  if (request.lower == 0) selection.justBelow = justBelowZero(shifts, {end, all.upper});
}

}  // namespace RFDDES
