#include "spectrum/Ends.hpp"

#include <algorithm>
#include <utility>

#include "counting/LoadPencil.hpp"

namespace RFDDES {

Range countBetween(const Pencil& pencil, const CountedSubinterval& subinterval, bool mayPivot) {
  Range range{subinterval.count(), subinterval.count()};
  for (const MovedEnd& end : subinterval.movedEnds) {
    const std::optional<long long> outer = pencil.countWithLeeway(end.endpoint, end.outward);
    if (end.isReachedBy(outer)) continue;
    if (!outer && mayPivot) throw UnstableDecomposition();
    // Where elimination is too inaccurate for a leeway, the nearest counts on either side still bound the number.
    std::optional<long long> inner = pencil.countWithLeeway(end.endpoint, -end.outward);
    if (!inner) inner = pencil.countNear(end.endpoint, -end.outward * stepOff(pencil, end.endpoint, 0)).below;
    range = {range[0] - std::abs(*inner - end.below), range[1] - std::abs(outer.value_or(end.below) - end.below)};
  }
  return {std::max(0LL, range[0]), std::max(0LL, range[1])};
}

MovedEnds::MovedEnds(const Problem& problem, const std::vector<MovedEnd>& ends)
    : problem_(problem), ends_(ends), settled_(ends.size()) {}

long long MovedEnds::dropOutsiders(Slice& slice) {
  const Form& form = problem_.input().form;
  const int before = length(slice.wanted);
  for (int k = 0; k < length(ends_); ++k) {
    const MovedEnd& end = ends_[k];
    const auto isOutside = [&](int j) {
      const Quality& quality = slice.qualities[j];
      const double value = slice.modes.values[j];
      const double doubt = quality.bound + Accuracy::levelOf(quality.rounding);
      if (form.buckling) return end.outward * (-1 / value - end.endpoint) > doubt / square(value);
      return end.outward * (value - end.endpoint) > doubt;
    };
    // The two halves of a complex pair stay or go together.
    std::vector<int> inside;
    for (auto first = slice.wanted.begin(); first != slice.wanted.end();) {
      const auto last = first + std::min<std::ptrdiff_t>(form.copies(), slice.wanted.end() - first);
      if (!std::all_of(first, last, isOutside)) inside.insert(inside.end(), first, last);
      first = last;
    }
    if (inside.size() < slice.wanted.size() && !hasSettled(k)) slice.wanted = std::move(inside);
  }
  const int dropped = before - length(slice.wanted);
  slice.certified -= dropped;
  return dropped;
}

bool MovedEnds::areSettled() {
  const std::vector<int> all = sequence(length(ends_));
  return std::all_of(all.begin(), all.end(), [this](int end) { return hasSettled(end); });
}

bool MovedEnds::hasSettled(int end) {
  std::optional<bool>& settled = settled_[end];
  const Form& form = problem_.input().form;
  const SplitPencil& plain = problem_.pencil();
  if (!settled) settled = form.buckling ? isSettled(LoadPencil(plain, form), ends_[end]) : isSettled(plain, ends_[end]);
  return *settled;
}

}  // namespace RFDDES
