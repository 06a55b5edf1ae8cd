#include "spectrum/Selection.hpp"

#include <algorithm>

#include "pencil/Counting.hpp"
#include "pencil/Places.hpp"

namespace RFDDES {
namespace {

using Range = std::array<long long, 2>;

/// Adds the windows for the places from `first` to before `last`, which `window` holds.
void addPlaces(const Pencil& pencil, const Window& window, long long first, long long last, Selection& selection) {
  selection.ranges.push_back({first, last});
  for (const Window& part : withoutSurplus(pencil, window, first, last)) {
    for (const Window& piece : part.isWhole() ? shaped(pencil, part, 0) : std::vector{part}) {
      selection.windows.push_back(piece);
    }
  }
}

/// `bottom` and `top` are ranges at the two ends of the spectrum.
Selection selectEnds(const Pencil& pencil, const Window& spectrum, Range bottom, Range top) {
  Selection selection;
  // Each window may hold a surplus, so two that could meet are taken as one.
  if (top[0] - bottom[1] <= mostSurplus(bottom[1] - bottom[0]) + mostSurplus(top[1] - top[0]) &&
      bottom[0] < bottom[1] && top[0] < top[1]) {
    return {shaped(pencil, spectrum, 0), {bottom, top}};
  }
  for (const auto& [first, last] : {bottom, top}) {
    if (first < last) addPlaces(pencil, windowOfPlaces(pencil, spectrum, first, last), first, last, selection);
  }
  return selection;
}

Selection selectInterval(const Pencil& pencil, const Request& request) {
  Window window = windowOfInterval(pencil, request.lower, request.upper);
  Selection selection{{}, {{window.lower.below, window.upper.below}}};
  if (request.lower == 0) selection.justBelow = windowJustBelow(pencil, window);
  const long long count = window.count();
  if (count > 0) selection.windows = shaped(pencil, std::move(window), mostSurplus(count));
  return selection;
}

}  // namespace

long long Selection::count() const {
  long long sum = 0;
  for (const Window& window : windows) sum += window.count();
  return sum;
}

bool Selection::wants(long long place) const {
  return std::any_of(ranges.begin(), ranges.end(),
                     [place](const auto& range) { return range[0] <= place && place < range[1]; });
}

Selection select(const Pencil& pencil, const Request& request) {
  if (!request.count) return selectInterval(pencil, request);
  const long long count = *request.count;
  Selection selection;
  if (request.which == Which::smallest || (request.which == Which::smallestMagnitude && isSemidefinite(pencil))) {
    const Window window = windowOfSmallest(pencil, count);
    addPlaces(pencil, window, window.lower.below, window.lower.below + count, selection);
    return selection;
  }

  const Window spectrum = wholeSpectrum(pencil, count);
  const long long bottom = spectrum.lower.below;
  const long long top = spectrum.upper.below;
  const long long others = spectrum.count() - count;
  if (request.which == Which::smallestMagnitude) {
    const long long first = firstOfSmallestMagnitudes(pencil, spectrum, count);
    addPlaces(pencil, windowOfPlaces(pencil, spectrum, first, first + count), first, first + count, selection);
    return selection;
  }
  const bool atTop = request.which == Which::largest || others == 0 || isSemidefinite(pencil);
  const long long first = atTop ? bottom : firstOfSmallestMagnitudes(pencil, spectrum, others);
  return selectEnds(pencil, spectrum, {bottom, first}, {first + others, top});
}

}  // namespace RFDDES
