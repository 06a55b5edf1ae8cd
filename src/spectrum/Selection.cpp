#include "spectrum/Selection.hpp"

#include <algorithm>

#include "counting/Indices.hpp"
#include "lanczos/Density.hpp"

namespace RFDDES {
namespace {

void keepStartShift(Selection& selection, const CountedSubinterval& counted) {
  const std::vector<Subinterval>& parts = selection.subintervals;
  if (parts.size() == 1 && parts[0].isWhole() && parts[0].lower.shift <= counted.startShift)
    selection.startShift = counted.startShift;
}

CountedSubinterval encloseBottom(Shifts& shifts, const Request& request) {
  if (shifts.scales.massDefinite) request.require(shifts.size);
  CountedSubinterval subinterval =
      encloseSmallest(shifts, request.count.value(), [&](const Inertia& bottom, double aim) {
        const double expected = request.target + request.reach.value_or(0);
        return request.reach && expected > 0 ? ValueGuess{expected} : guessValue(shifts, bottom.shift, aim);
      });
  request.require(subinterval.count());
  return subinterval;
}

Subinterval encloseAll(Counter& counter, const Request& request) {
  Subinterval spectrum = wholeSpectrum(counter);
  request.require(spectrum.count());
  return spectrum;
}

/// The count just under 0, if it shows that no eigenvalue is negative beyond rounding.
std::optional<Inertia> countIfSemidefinite(Counter& counter) {
  constexpr double roundings = 1e3;
  const double shift = -roundings * counter.scales.resolution(0);
  Counter::Attempt attempt = counter.tryCount(shift);
  // A semidefinite matrix needs no pivoting, but the rounding level of its null vectors may be larger.
  if (!attempt.result && !attempt.needsPivoting) attempt = counter.tryCount(shift - 2 * attempt.clearance);
  return attempt.result && attempt.result->below == 0 ? attempt.result : std::nullopt;
}

/// Subintervals with the indices of a range, in a subinterval that may hold far more.
std::vector<Subinterval> locateIndices(Counter& counter, const NearestIndices& counts, const Range& indices,
                                       double clusterWidth) {
  if (indices[0] == indices[1]) return {};
  const Subinterval subinterval =
      encloseIndices(counter, counts.around(indices[0], indices[1]), indices[0], indices[1]);
  return subintervalsOfIndices(counter, subinterval, indices, clusterWidth);
}

Selection selectInterval(Shifts& shifts, const Request& request) {
  const CountedSubinterval subinterval = encloseInterval(shifts, request.lower, request.upper);
  const long long count = subinterval.count();
  const Subinterval justBelow = request.lower == 0 ? justBelowZero(shifts, subinterval) : Subinterval{};
  Selection selection(count > 0 ? shaped(shifts, subinterval, mostSurplus(count)) : std::vector<Subinterval>(),
                      {subinterval.lower.below, subinterval.upper.below});
  selection.justBelow = justBelow;
  selection.movedEnds = subinterval.movedEnds;
  keepStartShift(selection, subinterval);
  return selection;
}

Selection selectSmallest(Shifts& shifts, const Request& request, double clusterWidth) {
  const long long count = request.count.value();
  const CountedSubinterval subinterval = encloseBottom(shifts, request);
  const Range indices{subinterval.lower.below, subinterval.lower.below + count};
  Selection selection(subintervalsOfIndices(shifts, subinterval, indices, clusterWidth), indices);
  keepStartShift(selection, subinterval);
  return selection;
}

Selection selectLargest(Counter& counter, const Request& request, double clusterWidth) {
  const long long count = request.count.value();
  const Subinterval spectrum = encloseAll(counter, request);
  const Range indices{spectrum.upper.below - count, spectrum.upper.below};
  return {
      subintervalsOfIndices(counter, encloseIndices(counter, spectrum, indices[0], indices[1]), indices, clusterWidth),
      indices};
}

Selection selectNearest(Shifts& shifts, const Request& request, double clusterWidth) {
  const long long count = request.count.value();
  // For a target at the bottom of the spectrum, a subinterval from there serves a solver better than one around the
  // target.
  const std::optional<Inertia> underZero = request.target <= 0 ? countIfSemidefinite(shifts) : std::nullopt;
  CountedSubinterval subinterval = underZero ? encloseBottom(shifts, request) : CountedSubinterval{};
  if (!underZero || upperIsNearer(underZero->shift, subinterval.upper.shift, request.target)) {
    subinterval = {encloseTarget(shifts, request)};
  }
  NearestIndices nearest(shifts, subinterval, request.target, count, request.form.copies());
  nearest.narrow(mostSurplus(count), clusterWidth);
  const long long first = nearest.first();
  const Range candidates{first, first + nearest.undecided() + count};
  const bool holdsFew = subinterval.count() <= count + mostSurplus(count);
  Selection selection(
      holdsFew ? shaped(shifts, subinterval, 0)
               : subintervalsOfIndices(shifts, nearest.around(candidates[0], candidates[1]), candidates, clusterWidth),
      {first, first + count}, nearest.undecided());
  keepStartShift(selection, subinterval);
  return selection;
}

Selection selectOneSide(Counter& counter, const Request& request, double clusterWidth) {
  const OneSide found = encloseSide(counter, request);
  Selection selection(subintervalsOfIndices(counter, found.subinterval, found.indices, clusterWidth), found.indices);
  selection.shiftIsBlurred = found.isBlurred;
  return selection;
}

Selection selectLargestMagnitudes(Counter& counter, const Request& request, double clusterWidth) {
  const long long count = request.count.value();
  const Subinterval spectrum = encloseAll(counter, request);
  const long long others = spectrum.count() - count;
  countIfSemidefinite(counter);  // That count often decides.
  NearestIndices rest(counter, spectrum, 0, others, request.form.copies());
  // No candidate is free, since it may take a search at the other end of the spectrum.
  if (others > 0) rest.narrow(0, clusterWidth);
  const Range lowest{spectrum.lower.below, rest.first() + rest.undecided()};
  const Range highest{rest.first() + others, spectrum.upper.below};
  const auto surplus = [](const Range& range) { return range[0] < range[1] ? mostSurplus(range[1] - range[0]) : 0; };
  const bool mayMeet =
      surplus(lowest) > 0 && surplus(highest) > 0 && highest[0] - lowest[1] <= surplus(lowest) + surplus(highest);
  Selection selection(mayMeet ? shaped(counter, spectrum, 0)
                              : joined<Subinterval>({locateIndices(counter, rest, lowest, clusterWidth),
                                                     locateIndices(counter, rest, highest, clusterWidth)}),
                      {rest.first(), rest.first() + others}, rest.undecided());
  selection.allButRun = true;
  return selection;
}

}  // namespace

Selection::Selection(std::vector<Subinterval> computed, const Range& indices, long long undecidedIndices)
    : subintervals(std::move(computed)), undecided(undecidedIndices) {
  for (const Subinterval& subinterval : subintervals) {
    for (const int end : {0, 1})
      run[end] += std::clamp(indices[end] - subinterval.lower.below, 0LL, subinterval.count());
  }
}

long long Selection::count() const {
  long long sum = 0;
  for (const Subinterval& subinterval : subintervals) sum += subinterval.count();
  return sum;
}

bool Selection::dependsOn(const Range& positions) const {
  const auto meets = [&](long long end) {
    return std::max(end, positions[0]) < std::min(end + undecided, positions[1]);
  };
  return meets(run[0]) || meets(run[1]);
}

void Selection::decide(const std::map<long long, double>& values, double target, int copies) {
  // A value is missing only if its slice has failed, which the answer says.
  for (; undecided > 0 && values.count(run[0]) + values.count(run[1]) == 2; undecided -= copies) {
    if (!upperIsNearer(values.at(run[0]), values.at(run[1]), target)) break;
    run = {run[0] + copies, run[1] + copies};
  }
  undecided = 0;
}

std::vector<Subinterval> subintervalsOfIndices(Counter& counter, const Subinterval& subinterval, const Range& indices,
                                               double clusterWidth) {
  return joined(
      mapped(withoutSurplus(counter, subinterval, indices[0], indices[1], clusterWidth),
             [&](const Subinterval& part) { return part.isWhole() ? shaped(counter, part, 0) : std::vector{part}; }));
}

Subinterval encloseTarget(Counter& counter, const Request& request) {
  const long long count = request.count.value();
  const std::optional<Inertia> end = endOfSpectrum(counter, request.target);
  const double target = end ? end->shift : request.target;
  Subinterval subinterval =
      encloseNearest(counter, target, count, request.reach.value_or(spanOf(counter, target, count)));
  request.require(subinterval.count());
  return subinterval;
}

OneSide encloseSide(Counter& counter, const Request& request, std::optional<Inertia> start) {
  const long long count = request.count.value();
  std::vector<MovedEnd> moved;
  const Inertia near = start ? *std::move(start) : countAtEnd(counter, request.target, request.side, moved);
  const bool isBlurred = !moved.empty() && !isSettled(counter, moved.front());
  const double distance = request.reach.value_or((1 + jitter / 100) * spanOf(counter, near.shift, count));
  const Subinterval subinterval = encloseBeside(counter, near, request.side, count, distance);
  request.require(subinterval.count());
  const long long first = request.side > 0 ? near.below : near.below - count;
  return {subinterval, {first, first + count}, isBlurred};
}

Selection select(Shifts& shifts, const Request& request, double clusterWidth) {
  if (!request.count) return selectInterval(shifts, request);
  if (request.side != 0) return selectOneSide(shifts, request, clusterWidth);
  switch (request.which) {
    case Which::smallest:
      return selectSmallest(shifts, request, clusterWidth);
    case Which::largest:
      return selectLargest(shifts, request, clusterWidth);
    case Which::smallestMagnitude:
      return selectNearest(shifts, request, clusterWidth);
    default:
      return selectLargestMagnitudes(shifts, request, clusterWidth);
  }
}

}  // namespace RFDDES
