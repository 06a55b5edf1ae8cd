#include "spectrum/LoadFactors.hpp"

#include <algorithm>
#include <cmath>

#include "RFDDES_Errors.hpp"
#include "pencil/Places.hpp"

namespace RFDDES {
namespace {

using Range = std::array<long long, 2>;

/// Moves the end of a window that is nearer to 0 up to within a small factor of its load factors, since the empty
/// stretch would be most of the window of the plain pencil.
void leaveZero(const LoadPencil& pencil, Window& window) {
  constexpr double stride = 4 * unround;
  const bool positive = window.upper.shift > 0;
  Checkpoint& inner = positive ? window.lower : window.upper;
  const Checkpoint& outer = positive ? window.upper : window.lower;
  // The load factors of a plate grow as their number, those of a column as its square, and hardly any as its cube.
  const double least = std::abs(outer.shift) / std::pow(1 + static_cast<double>(window.count()), 3);
  const double guess =
      std::clamp(pencil.firstLoad() / (2 * unround), least / unround, std::abs(outer.shift) / (2 * unround));
  double shift = std::copysign(guess, outer.shift);
  while (std::abs(shift) > stride * std::abs(inner.shift)) {
    const Checkpoint point = pencil.countNear(shift, -nudge * shift);
    if (point.below == inner.below) return void(inner = point);
    shift /= std::max(stride, static_cast<double>(std::abs(point.below - inner.below)));
  }
}

/// Cuts a window on one side of 0 into pieces whose ends are no further apart than by about the factor `widest`.
std::vector<Window> byMagnitude(const Pencil& pencil, const Window& window, double widest) {
  const double span = window.upper.shift / window.lower.shift;
  const int count = window.isWhole() ? static_cast<int>(std::ceil(std::abs(std::log(span)) / std::log(widest))) : 1;
  std::vector<Window> pieces;
  Window rest = window;
  for (int k = 1; k < count && rest.count() > 0; ++k) {
    const double cut = window.lower.shift * std::pow(span, (k + unround / 100) / count);
    const Checkpoint point = pencil.countNear(cut, nudge * std::abs(cut));
    if (point.below > rest.lower.below) pieces.push_back({rest.lower, point});
    rest.lower = point;
  }
  if (rest.count() > 0) pieces.push_back(rest);
  return pieces;
}

/// The places of `range` on one side of 0, in the terms of the plain pencil.
Selection selectSide(LoadPencil pencil, Window window, const Range& range, double clusterWidth, double widest) {
  leaveZero(pencil, window);
  // No load factor here is smaller than the inner end, so that sets the scale, and no end can be moved across 0.
  pencil.scales.smallestRatio = std::min(std::abs(window.lower.shift), std::abs(window.upper.shift));
  const bool wantsAll = window.count() == range[1] - range[0];
  const std::vector<Window> windows = wantsAll ? shaped(pencil, window, mostSurplus(window.count()))
                                               : selectPlaces(pencil, window, range, clusterWidth).windows;
  const long long offset = pencil.placeOffset(window.upper.shift);
  Selection selection{{}, {{range[0] + offset, range[1] + offset}}};
  for (const Window& shapedWindow : windows) {
    for (const Window& piece : byMagnitude(pencil, shapedWindow, widest)) {
      selection.windows.push_back({pencil.plainCount(piece.lower), pencil.plainCount(piece.upper), piece.share});
    }
  }
  return selection;
}

Window windowOfLowest(const LoadPencil& pencil, long long count) {
  constexpr double power = 2;  // As for a column. One count too high tells more of the true power than several too low.
  const Checkpoint origin = pencil.origin();
  Window window{origin, aboveSmallest(pencil, origin, origin, count,
                                      {unround * pencil.firstLoad() * static_cast<double>(count), power})};
  if (window.count() >= count) return window;
  throw InputError(
      text(count / pencil.copies, " positive load factors were asked for, but there are only ",
           window.count() / pencil.copies,
           ". The problem is K x = lambda G x, so a G that was made for K + lambda G must change its sign. "
           "The factors of the reversed load are negative."));
}

}  // namespace

Window windowOfLoads(const LoadPencil& pencil, double lower, double upper) {
  const auto endAt = [&](double load, double outward) {
    return load == 0 ? pencil.origin() : countAtEnd(pencil, load, outward);
  };
  return {endAt(lower, -1), endAt(upper, 1)};
}

Selection selectLoadFactors(const LoadPencil& pencil, Request request, double clusterWidth, double widest) {
  Window window;
  Range range{};
  if (!request.count) {
    window = windowOfLoads(pencil, request.lower, request.upper);
    range = {window.lower.below, window.upper.below};
  } else if (request.which == Which::smallest) {
    window = windowOfLowest(pencil, *request.count);
    range = {window.lower.below, window.lower.below + *request.count};
  } else if (request.which == Which::smallestMagnitude) {
    window = windowAtTarget(pencil, request);
    range[0] = firstOfNearest(pencil, window, request.target, *request.count);
    range[1] = range[0] + *request.count;
  } else {
    throw InputError(text("\"Which\" is ", nameOf(request.which),
                          ", but the largest load factors mean nothing. Use SR for the smallest positive ones, SM for "
                          "those nearest to \"Target\", or an interval."));
  }

  const Checkpoint origin = pencil.origin();
  Selection selection;
  const auto addSide = [&](const Window& side, const Range& places) {
    if (places[0] >= places[1]) return;
    const Selection part = selectSide(pencil, side, places, clusterWidth, widest);
    selection.windows.insert(selection.windows.end(), part.windows.begin(), part.windows.end());
    selection.ranges.push_back(part.ranges.front());
  };
  addSide({window.lower, window.upper.shift < 0 ? window.upper : origin}, {range[0], std::min(range[1], origin.below)});
  addSide({window.lower.shift > 0 ? window.lower : origin, window.upper}, {std::max(range[0], origin.below), range[1]});
  return selection;
}

}  // namespace RFDDES
