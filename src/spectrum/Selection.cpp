#include "spectrum/Selection.hpp"

#include <algorithm>

#include "lanczos/Density.hpp"
#include "pencil/OneSide.hpp"
#include "pencil/Places.hpp"

namespace RFDDES {
namespace {

void keepLowerFactor(Selection& selection, const CountedWindow& counted) {
  const std::vector<Window>& windows = selection.windows;
  if (counted.lowerFactor && windows.size() == 1 && windows[0].isWhole() &&
      windows[0].lower.shift <= counted.lowerFactor->inertia.shift) {
    selection.lowerFactor = counted.lowerFactor;
    selection.lowerShift = counted.lowerFactor->inertia.shift;
  }
}

CountedWindow windowAtBottom(const SplitPencil& pencil, long long count) {
  return windowOfSmallest(pencil, count,
                          [&](const ShiftedFactor& factor, double aim) { return guessValue(pencil, factor, aim); });
}

/// The count just under 0, if it shows that no eigenvalue is negative beyond rounding.
std::optional<Checkpoint> countIfSemidefinite(const Pencil& pencil) {
  constexpr double roundings = 1e3;
  const double shift = -roundings * pencil.resolution(0);
  Pencil::Attempt attempt = pencil.tryFactor(shift);
  // A semidefinite matrix needs no pivoting, but the rounding level of its null vectors may be larger.
  if (!attempt.factor && !attempt.needsPivoting) attempt = pencil.tryFactor(shift - 2 * attempt.clearance);
  if (attempt.factor && attempt.factor->inertia.below == 0) return attempt.factor->inertia;
  return std::nullopt;
}

/// Windows with the places of a range, in a window that may hold far more.
std::vector<Window> locatePlaces(const Pencil& pencil, const NearestPlaces& counts, const Range& places,
                                 double clusterWidth) {
  if (places[0] == places[1]) return {};
  const Window window = windowOfPlaces(pencil, counts.around(places[0], places[1]), places[0], places[1]);
  return windowsOfPlaces(pencil, window, places, clusterWidth);
}

Selection selectInterval(const SplitPencil& pencil, const Request& request) {
  const CountedWindow window = windowOfInterval(pencil, request.lower, request.upper);
  const long long count = window.count();
  const Window justBelow = request.lower == 0 ? windowJustBelow(pencil, window) : Window{};
  Selection selection(count > 0 ? shaped(pencil, window, mostSurplus(count)) : std::vector<Window>(),
                      {window.lower.below, window.upper.below});
  selection.justBelow = justBelow;
  selection.movedEnds = window.movedEnds;
  keepLowerFactor(selection, window);
  return selection;
}

Selection selectSmallest(const SplitPencil& pencil, long long count, double clusterWidth) {
  const CountedWindow window = windowAtBottom(pencil, count);
  const Range places{window.lower.below, window.lower.below + count};
  Selection selection(windowsOfPlaces(pencil, window, places, clusterWidth), places);
  keepLowerFactor(selection, window);
  return selection;
}

Selection selectLargest(const Pencil& pencil, long long count, double clusterWidth) {
  const Window spectrum = wholeSpectrum(pencil, count);
  const Range places{spectrum.upper.below - count, spectrum.upper.below};
  return {windowsOfPlaces(pencil, windowOfPlaces(pencil, spectrum, places[0], places[1]), places, clusterWidth),
          places};
}

Selection selectNearest(const SplitPencil& pencil, const Request& request, double clusterWidth) {
  const long long count = request.count.value();
  // For a target at the bottom of the spectrum, a window from there serves a solver better than one around the target.
  const std::optional<Checkpoint> underZero = request.target <= 0 ? countIfSemidefinite(pencil) : std::nullopt;
  CountedWindow window = underZero ? windowAtBottom(pencil, count) : CountedWindow{};
  if (!underZero || upperIsNearer(underZero->shift, window.upper.shift, request.target)) {
    window = windowAtTarget(pencil, request);
  }
  NearestPlaces nearest(pencil, window, request.target, count);
  if (underZero) nearest.add(*underZero);
  nearest.narrow(mostSurplus(count), clusterWidth);
  const long long first = nearest.first();
  const Range candidates{first, first + nearest.undecided() + count};
  const bool holdsFew = window.count() <= count + mostSurplus(count);
  Selection selection(
      holdsFew ? shaped(pencil, window, 0)
               : windowsOfPlaces(pencil, nearest.around(candidates[0], candidates[1]), candidates, clusterWidth),
      {first, first + count}, nearest.undecided());
  keepLowerFactor(selection, window);
  return selection;
}

Selection selectOneSide(const Pencil& pencil, const Request& request, double clusterWidth) {
  const long long count = request.count.value();
  const OneSide found = eigenvaluesBeside(pencil, request.target, request.side, count);
  const Range places{found.first, found.first + count};
  Selection selection(windowsOfPlaces(pencil, found.window, places, clusterWidth), places);
  selection.startIsBlurred = found.isBlurred;
  return selection;
}

Selection selectLargestMagnitudes(const Pencil& pencil, long long count, double clusterWidth) {
  const Window spectrum = wholeSpectrum(pencil, count);
  const long long others = spectrum.count() - count;
  NearestPlaces rest(pencil, {spectrum}, 0, others);
  if (const auto underZero = countIfSemidefinite(pencil)) rest.add(*underZero);
  // No candidate is free, since it may take a search at the other end of the spectrum.
  if (others > 0) rest.narrow(0, clusterWidth);
  const Range lowest{spectrum.lower.below, rest.first() + rest.undecided()};
  const Range highest{rest.first() + others, spectrum.upper.below};
  const auto surplus = [](const Range& range) { return range[0] < range[1] ? mostSurplus(range[1] - range[0]) : 0; };
  const bool mayMeet =
      surplus(lowest) > 0 && surplus(highest) > 0 && highest[0] - lowest[1] <= surplus(lowest) + surplus(highest);
  Selection selection(mayMeet ? shaped(pencil, spectrum, 0)
                              : joined<Window>({locatePlaces(pencil, rest, lowest, clusterWidth),
                                                locatePlaces(pencil, rest, highest, clusterWidth)}),
                      {rest.first(), rest.first() + others}, rest.undecided());
  selection.allButRun = true;
  return selection;
}

}  // namespace

Selection::Selection(std::vector<Window> computed, const Range& places, long long undecidedPlaces)
    : windows(std::move(computed)), undecided(undecidedPlaces) {
  for (const Window& window : windows) {
    for (const int end : {0, 1}) run[end] += std::clamp(places[end] - window.lower.below, 0LL, window.count());
  }
}

long long Selection::count() const {
  long long sum = 0;
  for (const Window& window : windows) sum += window.count();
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

std::vector<Window> windowsOfPlaces(const Pencil& pencil, const Window& window, const Range& places,
                                    double clusterWidth) {
  return joined(mapped(withoutSurplus(pencil, window, places[0], places[1], clusterWidth), [&](const Window& part) {
    return part.isWhole() ? shaped(pencil, part, 0) : std::vector{part};
  }));
}

CountedWindow windowAtTarget(const Pencil& pencil, const Request& request) {
  const long long count = request.count.value();
  const std::optional<Checkpoint> end = endOfSpectrum(pencil, request.target);
  const double target = end ? end->shift : request.target;
  CountedWindow window = windowOfNearest(pencil, target, count, spanOf(pencil, target, count));
  requireEigenvalues(pencil, count, window.count());
  return window;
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
