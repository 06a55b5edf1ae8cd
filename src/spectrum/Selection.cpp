#include "spectrum/Selection.hpp"

#include <algorithm>

#include "counting/Indices.hpp"
#include "counting/OneSide.hpp"
#include "lanczos/Density.hpp"

namespace RFDDES {
namespace {

void keepLowerFactor(Selection& selection, const CountedSubinterval& counted) {
  const std::vector<Subinterval>& subintervals = selection.subintervals;
  if (counted.lowerFactor && subintervals.size() == 1 && subintervals[0].isWhole() &&
      subintervals[0].lower.shift <= counted.lowerFactor->inertia.shift) {
    selection.lowerFactor = counted.lowerFactor;
    selection.lowerShift = counted.lowerFactor->inertia.shift;
  }
}

CountedSubinterval encloseBottom(const SplitPencil& pencil, long long count) {
  return encloseSmallest(pencil, count,
                         [&](const ShiftedFactor& factor, double aim) { return guessValue(pencil, factor, aim); });
}

/// The count just under 0, if it shows that no eigenvalue is negative beyond rounding.
std::optional<Inertia> countIfSemidefinite(const Pencil& pencil) {
  constexpr double roundings = 1e3;
  const double shift = -roundings * pencil.resolution(0);
  Pencil::Attempt attempt = pencil.tryFactor(shift);
  // A semidefinite matrix needs no pivoting, but the rounding level of its null vectors may be larger.
  if (!attempt.factor && !attempt.needsPivoting) attempt = pencil.tryFactor(shift - 2 * attempt.clearance);
  if (attempt.factor && attempt.factor->inertia.below == 0) return attempt.factor->inertia;
  return std::nullopt;
}

/// Subintervals with the indices of a range, in a subinterval that may hold far more.
std::vector<Subinterval> locateIndices(const Pencil& pencil, const NearestIndices& counts, const Range& indices,
                                       double clusterWidth) {
  if (indices[0] == indices[1]) return {};
  const Subinterval subinterval = encloseIndices(pencil, counts.around(indices[0], indices[1]), indices[0], indices[1]);
  return subintervalsOfIndices(pencil, subinterval, indices, clusterWidth);
}

Selection selectInterval(const SplitPencil& pencil, const Request& request) {
  const CountedSubinterval subinterval = encloseInterval(pencil, request.lower, request.upper);
  const long long count = subinterval.count();
  const Subinterval justBelow = request.lower == 0 ? justBelowZero(pencil, subinterval) : Subinterval{};
  Selection selection(count > 0 ? shaped(pencil, subinterval, mostSurplus(count)) : std::vector<Subinterval>(),
                      {subinterval.lower.below, subinterval.upper.below});
  selection.justBelow = justBelow;
  selection.movedEnds = subinterval.movedEnds;
  keepLowerFactor(selection, subinterval);
  return selection;
}

Selection selectSmallest(const SplitPencil& pencil, long long count, double clusterWidth) {
  const CountedSubinterval subinterval = encloseBottom(pencil, count);
  const Range indices{subinterval.lower.below, subinterval.lower.below + count};
  Selection selection(subintervalsOfIndices(pencil, subinterval, indices, clusterWidth), indices);
  keepLowerFactor(selection, subinterval);
  return selection;
}

Selection selectLargest(const Pencil& pencil, long long count, double clusterWidth) {
  const Subinterval spectrum = wholeSpectrum(pencil, count);
  const Range indices{spectrum.upper.below - count, spectrum.upper.below};
  return {
      subintervalsOfIndices(pencil, encloseIndices(pencil, spectrum, indices[0], indices[1]), indices, clusterWidth),
      indices};
}

Selection selectNearest(const SplitPencil& pencil, const Request& request, double clusterWidth) {
  const long long count = request.count.value();
  // For a target at the bottom of the spectrum, a subinterval from there serves a solver better than one around the
  // target.
  const std::optional<Inertia> underZero = request.target <= 0 ? countIfSemidefinite(pencil) : std::nullopt;
  CountedSubinterval subinterval = underZero ? encloseBottom(pencil, count) : CountedSubinterval{};
  if (!underZero || upperIsNearer(underZero->shift, subinterval.upper.shift, request.target)) {
    subinterval = encloseTarget(pencil, request);
  }
  NearestIndices nearest(pencil, subinterval, request.target, count);
  if (underZero) nearest.add(*underZero);
  nearest.narrow(mostSurplus(count), clusterWidth);
  const long long first = nearest.first();
  const Range candidates{first, first + nearest.undecided() + count};
  const bool holdsFew = subinterval.count() <= count + mostSurplus(count);
  Selection selection(
      holdsFew ? shaped(pencil, subinterval, 0)
               : subintervalsOfIndices(pencil, nearest.around(candidates[0], candidates[1]), candidates, clusterWidth),
      {first, first + count}, nearest.undecided());
  keepLowerFactor(selection, subinterval);
  return selection;
}

Selection selectOneSide(const Pencil& pencil, const Request& request, double clusterWidth) {
  const long long count = request.count.value();
  const OneSide found = eigenvaluesBeside(pencil, request.target, request.side, count);
  const Range indices{found.first, found.first + count};
  Selection selection(subintervalsOfIndices(pencil, found.subinterval, indices, clusterWidth), indices);
  selection.startIsBlurred = found.isBlurred;
  return selection;
}

Selection selectLargestMagnitudes(const Pencil& pencil, long long count, double clusterWidth) {
  const Subinterval spectrum = wholeSpectrum(pencil, count);
  const long long others = spectrum.count() - count;
  NearestIndices rest(pencil, {spectrum}, 0, others);
  if (const auto underZero = countIfSemidefinite(pencil)) rest.add(*underZero);
  // No candidate is free, since it may take a search at the other end of the spectrum.
  if (others > 0) rest.narrow(0, clusterWidth);
  const Range lowest{spectrum.lower.below, rest.first() + rest.undecided()};
  const Range highest{rest.first() + others, spectrum.upper.below};
  const auto surplus = [](const Range& range) { return range[0] < range[1] ? mostSurplus(range[1] - range[0]) : 0; };
  const bool mayMeet =
      surplus(lowest) > 0 && surplus(highest) > 0 && highest[0] - lowest[1] <= surplus(lowest) + surplus(highest);
  Selection selection(mayMeet ? shaped(pencil, spectrum, 0)
                              : joined<Subinterval>({locateIndices(pencil, rest, lowest, clusterWidth),
                                                     locateIndices(pencil, rest, highest, clusterWidth)}),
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

std::vector<Subinterval> subintervalsOfIndices(const Pencil& pencil, const Subinterval& subinterval,
                                               const Range& indices, double clusterWidth) {
  return joined(
      mapped(withoutSurplus(pencil, subinterval, indices[0], indices[1], clusterWidth),
             [&](const Subinterval& part) { return part.isWhole() ? shaped(pencil, part, 0) : std::vector{part}; }));
}

CountedSubinterval encloseTarget(const Pencil& pencil, const Request& request) {
  const long long count = request.count.value();
  const std::optional<Inertia> end = endOfSpectrum(pencil, request.target);
  const double target = end ? end->shift : request.target;
  CountedSubinterval subinterval = encloseNearest(pencil, target, count, spanOf(pencil, target, count));
  requireEigenvalues(pencil, count, subinterval.count());
  return subinterval;
}

Selection select(const SplitPencil& pencil, const Request& request, double clusterWidth) {
  if (!request.count) return selectInterval(pencil, request);
  if (request.side != 0) return selectOneSide(pencil, request, clusterWidth);
  switch (request.which) {
    case Which::smallest:
      return selectSmallest(pencil, *request.count, clusterWidth);
    case Which::largest:
      return selectLargest(pencil, *request.count, clusterWidth);
    case Which::smallestMagnitude:
      return selectNearest(pencil, request, clusterWidth);
    default:
      return selectLargestMagnitudes(pencil, *request.count, clusterWidth);
  }
}

}  // namespace RFDDES
