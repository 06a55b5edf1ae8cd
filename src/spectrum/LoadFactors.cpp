#include "spectrum/LoadFactors.hpp"

#include <algorithm>
#include <cmath>

#include "RFDDES_Errors.hpp"
#include "counting/Indices.hpp"

namespace RFDDES {
namespace {

/// Moves the end of a subinterval that is nearer to 0 up to within a small factor of its load factors, since the empty
/// stretch would be most of the subinterval of the plain pencil.
void leaveZero(LoadCounter& counter, Subinterval& subinterval) {
  constexpr double stride = 4 * jitter;
  const bool positive = subinterval.upper.shift > 0;
  Inertia& inner = positive ? subinterval.lower : subinterval.upper;
  const Inertia& outer = positive ? subinterval.upper : subinterval.lower;
  // The load factors of a plate grow as their number, those of a column as its square, and hardly any as its cube.
  const double least = std::abs(outer.shift) / std::pow(1 + static_cast<double>(subinterval.count()), 3);
  const double guess =
      std::clamp(counter.firstLoad() / (2 * jitter), least / jitter, std::abs(outer.shift) / (2 * jitter));
  double shift = std::copysign(guess, outer.shift);
  while (std::abs(shift) > stride * std::abs(inner.shift)) {
    // Near infinity a count may have to move by more than its load, and so across 0.
    const auto count = counter.tryCount(shift).result;
    const long long passed = count ? std::abs(count->below - inner.below) : 1;
    if (passed == 0) return void(inner = *count);
    shift /= std::max(stride, static_cast<double>(passed));
  }
}

/// Cuts a subinterval on one side of 0 into pieces whose ends are no further apart than by about the factor `widest`.
std::vector<Subinterval> byMagnitude(Counter& counter, const Subinterval& subinterval, double widest) {
  const double span = subinterval.upper.shift / subinterval.lower.shift;
  const int count =
      subinterval.isWhole() ? static_cast<int>(std::ceil(std::abs(std::log(span)) / std::log(widest))) : 1;
  std::vector<Subinterval> pieces;
  Subinterval rest = subinterval;
  for (int k = 1; k < count && rest.count() > 0; ++k) {
    const double cut = subinterval.lower.shift * std::pow(span, (k + jitter / 100) / count);
    const Inertia point = counter.countNear(cut, perturbation * std::abs(cut));
    if (!rest.contains(point.shift)) continue;
    if (point.below > rest.lower.below) pieces.push_back({rest.lower, point});
    rest.lower = point;
  }
  if (rest.count() > 0) pieces.push_back(rest);
  return pieces;
}

/// Subintervals for a solver with the indices of a range on one side of 0.
std::vector<Subinterval> subintervalsOfSide(LoadCounter counter, Subinterval subinterval, const Range& range,
                                            double clusterWidth, double widest) {
  if (range[0] >= range[1]) return {};
  leaveZero(counter, subinterval);
  // No load factor here is smaller than the inner end, so that sets the scale, and no end can be moved across 0.
  counter.scales.smallestRatio = std::min(std::abs(subinterval.lower.shift), std::abs(subinterval.upper.shift));
  const bool wantsAll = subinterval.count() == range[1] - range[0];
  const std::vector<Subinterval> subintervals = wantsAll
                                                    ? shaped(counter, subinterval, mostSurplus(subinterval.count()))
                                                    : subintervalsOfIndices(counter, subinterval, range, clusterWidth);
  return joined(mapped(subintervals, [&](const Subinterval& part) { return byMagnitude(counter, part, widest); }));
}

Subinterval encloseLowestLoads(LoadCounter& counter, const Request& request) {
  const long long count = request.count.value();
  constexpr double power = 2;  // As for a column. One count too high tells more of the true power than several too low.
  const Inertia origin = counter.origin();
  Subinterval subinterval{
      origin,
      aboveSmallest(counter, origin, origin, count,
                    {request.reach.value_or(jitter * counter.firstLoad() * static_cast<double>(count)), power})};
  if (subinterval.count() >= count) return subinterval;
  throw InputError(text(
      count / request.form.copies(), " positive load factors were asked for, but there are only ",
      subinterval.count() / request.form.copies(),
      ". The problem is K x = lambda G x, so a G that was made for K + lambda G must change its sign. "
      "The factors of the reversed load are negative.",
      lastCountedLoad(counter, subinterval, 0, infinity) ? " Any others are too near infinity to be counted." : ""));
}

}  // namespace

CountedSubinterval encloseLoads(LoadCounter& counter, double lower, double upper) {
  std::vector<MovedEnd> moved;
  const auto endAt = [&](double load, double outward) {
    return load == 0 ? counter.origin() : countAtEnd(counter, load, outward, moved);
  };
  return {{endAt(lower, -1), endAt(upper, 1)}, std::nullopt, moved};
}

std::optional<double> lastCountedLoad(LoadCounter& counter, const Subinterval& subinterval, double lower,
                                      double upper) {
  // A count that stands in for an end nearby is not meant.
  const auto fallsShort = [](const Inertia& end, double load) { return end.shift / load < 1 - perturbation; };
  const bool atUpper = upper > 0 && fallsShort(subinterval.upper, upper);
  const bool atLower = lower < 0 && fallsShort(subinterval.lower, lower);
  const auto mayHideMore = [&](const Inertia& end) { return counter.countAtInfinity(end.shift) != end.below; };
  if (atUpper && mayHideMore(subinterval.upper)) return subinterval.upper.shift;
  if (atLower && mayHideMore(subinterval.lower)) return subinterval.lower.shift;
  return std::nullopt;
}

Selection selectLoadFactors(LoadCounter counter, const Request& request, double clusterWidth, double widest) {
  CountedSubinterval subinterval;
  Range run{};
  long long undecided = 0;
  std::optional<double> lastLoad;
  bool shiftIsBlurred = false;
  if (!request.count) {
    subinterval = encloseLoads(counter, request.lower, request.upper);
    run = {subinterval.lower.below, subinterval.upper.below};
    lastLoad = lastCountedLoad(counter, subinterval, request.lower, request.upper);
  } else if (request.side != 0) {
    const OneSide found =
        encloseSide(counter, request, request.target == 0 ? std::optional(counter.origin()) : std::nullopt);
    subinterval = {found.subinterval};
    run = found.indices;
    // Factors that cannot be counted may lie between the shift and the first one.
    if (const auto last = endOfSpectrum(counter, request.target)) {
      lastLoad = lastCountedLoad(counter, {*last, *last}, request.target, request.target);
    }
    shiftIsBlurred = found.isBlurred;
  } else if (request.which == Which::smallest) {
    subinterval = {encloseLowestLoads(counter, request)};
    run = {subinterval.lower.below, subinterval.lower.below + *request.count};
  } else if (request.which == Which::smallestMagnitude) {
    const Subinterval all = encloseTarget(counter, request);
    const double radius = std::max(request.target - all.lower.shift, all.upper.shift - request.target);
    lastLoad = lastCountedLoad(counter, all, request.target - radius, request.target + radius);
    NearestIndices nearest(counter, all, request.target, *request.count, request.form.copies());
    nearest.narrow(mostSurplus(*request.count), clusterWidth);
    run = {nearest.first(), nearest.first() + *request.count};
    undecided = nearest.undecided();
    subinterval = {nearest.around(run[0], run[1] + undecided)};
  } else {
    throw InputError(text("\"Which\" is ", nameOf(request.which),
                          ", but the largest load factors mean nothing. Use SR for the smallest positive ones, SM for "
                          "those nearest to \"Target\", or an interval."));
  }

  const Inertia origin = counter.origin();
  const long long end = run[1] + undecided;
  Selection selection(
      joined<Subinterval>(
          {subintervalsOfSide(counter, {subinterval.lower, subinterval.upper.shift < 0 ? subinterval.upper : origin},
                              {run[0], std::min(end, origin.below)}, clusterWidth, widest),
           subintervalsOfSide(counter, {subinterval.lower.shift > 0 ? subinterval.lower : origin, subinterval.upper},
                              {std::max(run[0], origin.below), end}, clusterWidth, widest)}),
      run, undecided);
  for (Subinterval& piece : selection.subintervals) {
    piece = {counter.plainCount(piece.lower), counter.plainCount(piece.upper), piece.share};
  }
  selection.movedEnds = subinterval.movedEnds;
  selection.lastLoad = lastLoad;
  selection.shiftIsBlurred = shiftIsBlurred;
  return selection;
}

}  // namespace RFDDES
