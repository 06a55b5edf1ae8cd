#include "spectrum/Selection.hpp"

#include <algorithm>

#include "lanczos/Density.hpp"
#include "pencil/Counting.hpp"
#include "pencil/Places.hpp"

namespace RFDDES {
namespace {

using Range = std::array<long long, 2>;

Selection selectPlaces(const Pencil& pencil, const Window& window, const Range& range, double clusterWidth) {
  Selection selection{{}, {range}};
  for (const Window& part : withoutSurplus(pencil, window, range[0], range[1], clusterWidth)) {
    for (const Window& piece : part.isWhole() ? shaped(pencil, part, 0) : std::vector{part}) {
      selection.windows.push_back(piece);
    }
  }
  return selection;
}

/// The ranges ascend, and there are one or two.
Selection selectRanges(const Pencil& pencil, const Window& spectrum, std::vector<Range> ranges, double clusterWidth) {
  const auto size = [](const Range& range) { return range[1] - range[0]; };
  ranges.erase(std::remove_if(ranges.begin(), ranges.end(), [&](const Range& r) { return size(r) == 0; }),
               ranges.end());
  // Two ranges lie at the ends of the spectrum. If their surpluses could meet, they take all of it.
  if (ranges.size() == 2 &&
      ranges[1][0] - ranges[0][1] <= mostSurplus(size(ranges[0])) + mostSurplus(size(ranges[1]))) {
    return {shaped(pencil, spectrum, 0), ranges};
  }
  Selection selection{{}, ranges};
  for (const Range& range : ranges) {
    const Selection part =
        selectPlaces(pencil, windowOfPlaces(pencil, spectrum, range[0], range[1]), range, clusterWidth);
    selection.windows.insert(selection.windows.end(), part.windows.begin(), part.windows.end());
  }
  return selection;
}

Selection withLowerFactor(Selection selection, const CountedWindow& counted) {
  const std::vector<Window>& windows = selection.windows;
  if (counted.lowerFactor && windows.size() == 1 && windows[0].isWhole() &&
      windows[0].lower.shift <= counted.lowerFactor->inertia.shift) {
    selection.lowerFactor = counted.lowerFactor;
    selection.lowerShift = counted.lowerFactor->inertia.shift;
  }
  return selection;
}

Selection selectSmallest(const SplitPencil& pencil, long long count, double clusterWidth) {
  const CountedWindow window = windowOfSmallest(
      pencil, count, [&](const ShiftedFactor& factor, double aim) { return guessValue(pencil, factor, aim); });
  const long long first = window.lower.below;
  return withLowerFactor(selectPlaces(pencil, window, {first, first + count}, clusterWidth), window);
}

Selection selectInterval(const SplitPencil& pencil, const Request& request) {
  const CountedWindow window = windowOfInterval(pencil, request.lower, request.upper);
  Selection selection{{}, {{window.lower.below, window.upper.below}}};
  if (request.lower == 0) selection.justBelow = windowJustBelow(pencil, window);
  const long long count = window.count();
  if (count > 0) selection.windows = shaped(pencil, window, mostSurplus(count));
  return withLowerFactor(std::move(selection), window);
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

Selection select(const SplitPencil& pencil, const Request& request, double clusterWidth) {
  if (!request.count) return selectInterval(pencil, request);
  const long long count = *request.count;
  if (request.which == Which::smallest || (request.which == Which::smallestMagnitude && isSemidefinite(pencil))) {
    return selectSmallest(pencil, count, clusterWidth);
  }

  const Window spectrum = wholeSpectrum(pencil, count);
  const long long bottom = spectrum.lower.below;
  const long long top = spectrum.upper.below;
  const long long others = spectrum.count() - count;
  if (request.which == Which::smallestMagnitude) {
    const long long first = firstOfSmallestMagnitudes(pencil, spectrum, count);
    return selectRanges(pencil, spectrum, {{first, first + count}}, clusterWidth);
  }
  const bool atTop = request.which == Which::largest || others == 0 || isSemidefinite(pencil);
  const long long first = atTop ? bottom : firstOfSmallestMagnitudes(pencil, spectrum, others);
  return selectRanges(pencil, spectrum, {{bottom, first}, {first + others, top}}, clusterWidth);
}

}  // namespace RFDDES
