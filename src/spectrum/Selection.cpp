#include "spectrum/Selection.hpp"

#include <algorithm>

namespace RFDDES {
namespace {

Selection selectRanges(const Pencil& pencil, const Window& spectrum, std::vector<std::array<long long, 2>> ranges) {
  Selection selection{{}, std::move(ranges)};
  for (const auto& [first, last] : selection.ranges) {
    if (first == last) continue;
    const Window window = windowOfPlaces(pencil, spectrum, first, last);
    if (selection.windows.empty() || selection.windows.back().upper.shift <= window.lower.shift) {
      selection.windows.push_back({window.lower, window.upper});
    } else if (selection.windows.back().upper.shift < window.upper.shift) {
      selection.windows.back().upper = window.upper;
    }
  }
  return selection;
}

}  // namespace

long long Selection::count() const {
  long long sum = 0;
  for (const Window& window : windows) sum += std::max(0LL, window.count());
  return sum;
}

bool Selection::wants(long long place) const {
  return std::any_of(ranges.begin(), ranges.end(),
                     [place](const auto& range) { return range[0] <= place && place < range[1]; });
}

Selection select(const Pencil& pencil, const Request& request) {
  if (!request.count) return {{windowAround(pencil, request.lower, request.upper)}, {}};
  const long long count = *request.count;
  if (request.which == Which::smallest || (request.which == Which::smallestMagnitude && isSemidefinite(pencil))) {
    const Window window = windowOfSmallest(pencil, count);
    return {{window}, {{window.lower.below, window.lower.below + count}}};
  }

  const Window spectrum = wholeSpectrum(pencil, count);
  const long long bottom = spectrum.lower.below;
  const long long top = spectrum.upper.below;
  if (request.which == Which::largest) return selectRanges(pencil, spectrum, {{top - count, top}});
  if (request.which == Which::smallestMagnitude) {
    const long long first = firstOfSmallestMagnitudes(pencil, spectrum, count);
    return selectRanges(pencil, spectrum, {{first, first + count}});
  }
  const long long others = spectrum.count() - count;
  if (others == 0) return selectRanges(pencil, spectrum, {{bottom, top}});
  const long long first = isSemidefinite(pencil) ? bottom : firstOfSmallestMagnitudes(pencil, spectrum, others);
  return selectRanges(pencil, spectrum, {{bottom, first}, {first + others, top}});
}

}  // namespace RFDDES
