#include "spectrum/Selection.hpp"

#include <algorithm>

#include "lanczos/Density.hpp"
#include "pencil/Counting.hpp"
#include "pencil/Places.hpp"

namespace RFDDES {
namespace {

using Range = std::array<long long, 2>;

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

void keepLowerFactor(Selection& selection, const CountedWindow& counted) {
  const std::vector<Window>& windows = selection.windows;
  if (counted.lowerFactor && windows.size() == 1 && windows[0].isWhole() &&
      windows[0].lower.shift <= counted.lowerFactor->inertia.shift) {
    selection.lowerFactor = counted.lowerFactor;
    selection.lowerShift = counted.lowerFactor->inertia.shift;
  }
}

Selection selectSmallest(const SplitPencil& pencil, long long count, double clusterWidth) {
  const CountedWindow window = windowOfSmallest(
      pencil, count, [&](const ShiftedFactor& factor, double aim) { return guessValue(pencil, factor, aim); });
  const long long first = window.lower.below;
  Selection selection = selectPlaces(pencil, window, {first, first + count}, clusterWidth);
  keepLowerFactor(selection, window);
  return selection;
}

/// Counts that would tell the nearest eigenvalues from the next cost more than computing those too.
Selection selectNearest(const Pencil& pencil, Request request, double clusterWidth) {
  const Window window = windowAtTarget(pencil, request);
  const long long count = request.count.value();
  if (window.count() > count + mostSurplus(count)) {
    const long long first = firstOfNearest(pencil, window, request.target, count);
    return selectRanges(pencil, window, {{first, first + count}}, clusterWidth);
  }
  Selection selection{shaped(pencil, window, 0), {{window.lower.below, window.lower.below + count}}};
  selection.openTarget = request.target;
  return selection;
}

Selection selectInterval(const SplitPencil& pencil, const Request& request) {
  const CountedWindow window = windowOfInterval(pencil, request.lower, request.upper);
  Selection selection{{}, {{window.lower.below, window.upper.below}}};
  if (request.lower == 0) selection.justBelow = windowJustBelow(pencil, window);
  const long long count = window.count();
  if (count > 0) selection.windows = shaped(pencil, window, mostSurplus(count));
  keepLowerFactor(selection, window);
  return selection;
}

}  // namespace

Selection selectPlaces(const Pencil& pencil, const Window& window, const Range& range, double clusterWidth) {
  Selection selection{{}, {range}};
  for (const Window& part : withoutSurplus(pencil, window, range[0], range[1], clusterWidth)) {
    for (const Window& piece : part.isWhole() ? shaped(pencil, part, 0) : std::vector{part}) {
      selection.windows.push_back(piece);
    }
  }
  return selection;
}

Window windowAtTarget(const Pencil& pencil, Request& request) {
  const long long count = request.count.value();
  if (const auto end = endOfSpectrum(pencil, request.target)) request.target = end->shift;
  // The spacing of the eigenvalues grows with their size, if it changes.
  const double share = static_cast<double>(count) / static_cast<double>(pencil.size);
  const double radius = std::max(evenValue(pencil, count), share * std::abs(request.target));
  Window window = windowOfNearest(pencil, request.target, count, radius);
  requireEigenvalues(pencil, count, window.count());
  return window;
}

void Selection::settle(const std::vector<double>& values, int copies) {
  if (!openTarget) return;
  const double target = *std::exchange(openTarget, std::nullopt);
  Range& range = ranges.front();
  const long long count = range[1] - range[0];
  const auto isNearer = [target](double upper, double lower) {
    return upper < target || upper - target < target - lower;
  };
  for (long long k = 0; k + count < length(values) && isNearer(values[k + count], values[k]); k += copies) {
    range = {range[0] + copies, range[1] + copies};
  }
}

void Selection::settle(const Pencil& pencil) {
  if (!openTarget || settlesInFirstSlice) return;
  const long long count = ranges.front()[1] - ranges.front()[0];
  const Window all{windows.front().lower, windows.back().upper};
  const long long first = firstOfNearest(pencil, all, *std::exchange(openTarget, std::nullopt), count);
  ranges = {{first, first + count}};
}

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
  const bool nearest = request.which == Which::smallestMagnitude;
  if (request.which == Which::smallest) return selectSmallest(pencil, count, clusterWidth);
  if (nearest && request.target <= 0 && isSemidefinite(pencil)) {
    // These are the smallest, unless rounding has put some of a null space below the target.
    Selection selection = selectSmallest(pencil, count, clusterWidth);
    selection.openTarget = request.target;
    selection.settlesInFirstSlice = true;
    return selection;
  }
  if (nearest) return selectNearest(pencil, request, clusterWidth);

  const Window spectrum = wholeSpectrum(pencil, count);
  const long long bottom = spectrum.lower.below;
  const long long top = spectrum.upper.below;
  const long long others = spectrum.count() - count;
  const bool atTop = request.which == Which::largest || others == 0 || isSemidefinite(pencil);
  const long long first = atTop ? bottom : firstOfNearest(pencil, spectrum, 0, others);
  return selectRanges(pencil, spectrum, {{bottom, first}, {first + others, top}}, clusterWidth);
}

}  // namespace RFDDES
