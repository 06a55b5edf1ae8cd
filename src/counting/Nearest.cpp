#include "counting/Nearest.hpp"

#include <algorithm>
#include <cmath>

namespace RFDDES {
namespace {

/// The first index from `least` to before `most` that fails a test, or else `most`. All later ones fail too.
template <class Test>
long long firstToFail(long long least, long long most, const Test& passes) {
  while (least < most) {
    const long long index = least + (most - least) / 2;
    passes(index) ? least = index + 1 : most = index;
  }
  return least;
}

/// Collective. Whether the eigenvalues in a bracket can stand for each other.
bool isOneValue(Counter& counter, const Bracket& bracket, double clusterWidth) {
  if (bracket.width() <= clusterWidth * std::abs(bracket.low.shift)) return true;
  constexpr double halfALevel = 0.05;
  const double value = std::clamp(bracket.low.shift + bracket.low.nearest, bracket.low.shift, bracket.high.shift);
  return counter.countWithLeeway(value, -halfALevel).value_or(bracket.high.below) <= bracket.low.below &&
         counter.countWithLeeway(value, halfALevel).value_or(bracket.low.below) >= bracket.high.below;
}

}  // namespace

NearestIndices::NearestIndices(Counter& counter, const Subinterval& subinterval, double target, long long count,
                               int copies)
    : counter_(counter),
      target_(target),
      count_(count),
      copies_(copies),
      brackets_{{subinterval.lower, subinterval.upper}},
      least_(subinterval.lower.below),
      most_(subinterval.upper.below - count) {
  takeCounts();
}

void NearestIndices::takeCounts() {
  while (countsTaken_ < length(counter_.counts)) {
    const Inertia& point = counter_.counts[countsTaken_++];
    const auto outer =
        std::find_if(brackets_.begin(), brackets_.end(), [&](const Bracket& b) { return b.holds(point); });
    if (outer == brackets_.end() || point.below < outer->low.below || point.below > outer->high.below) continue;
    const Bracket lower{std::exchange(outer->low, point), point};
    brackets_.insert(outer, lower);
  }
  decide();
}

void NearestIndices::narrow(long long free, double clusterWidth) {
  for (long long counts = 0; undecided() > free + counts; ++counts) {
    const long long index = least_ + (undecided() - 1) / (2LL * copies_) * copies_;
    const Bracket lower = brackets_[bracketOf(index)];
    const Bracket upper = brackets_[bracketOf(index + count_)];
    if (lower.stuck && upper.stuck) {
      if (!isOneValue(counter_, lower, clusterWidth)) return;
      if (upper.low.below != lower.low.below && !isOneValue(counter_, upper, clusterWidth)) return;
      // It is a tie at all indices with these two values, so the first of them will do.
      least_ = most_ = std::max({least_, lower.low.below, upper.low.below - count_});
      return;
    }
    const bool takesLower = upper.stuck || (!lower.stuck && lower.width() > upper.width());
    const long long sought = takesLower ? index : index + count_;
    Bracket bracket = takesLower ? lower : upper;
    bracket.closeIn(counter_, sought, clusterWidth);
    takeCounts();
    Bracket& narrowest = brackets_[bracketOf(sought)];
    narrowest.stuck = bracket.stuck;
    narrowest.aims = bracket.aims;
  }
}

Subinterval NearestIndices::around(long long begin, long long end) const {
  return {brackets_[bracketOf(begin)].low, brackets_[bracketOf(end - 1)].high};
}

int NearestIndices::bracketOf(long long index) const {
  const auto isBelow = [index](const Bracket& bracket) { return bracket.high.below <= index; };
  return static_cast<int>(std::partition_point(brackets_.begin(), brackets_.end(), isBelow) - brackets_.begin());
}

void NearestIndices::decide() {
  // Whether the upper eigenvalue would be the nearer, if both were at the same end of their brackets.
  const auto nearerAt = [this](Inertia Bracket::*end) {
    return [this, end](long long index) {
      return upperIsNearer((brackets_[bracketOf(index)].*end).shift, (brackets_[bracketOf(index + count_)].*end).shift,
                           target_);
    };
  };
  least_ = firstToFail(least_, most_, nearerAt(&Bracket::high));
  most_ = firstToFail(least_, most_, nearerAt(&Bracket::low));
}

}  // namespace RFDDES
