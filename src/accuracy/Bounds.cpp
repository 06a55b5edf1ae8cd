#include "accuracy/Bounds.hpp"

#include <algorithm>
#include <cmath>

namespace RFDDES {
namespace {

/// The entries of C cost products with the vectors. Those that cannot use more than this share of a pair's allowance
/// are bounded by their length instead: once for the far ones, and once for the near ones.
constexpr double uncomputedShare = 0.1;

/// The pairs by ascending value.
struct Pair {
  int number = 0;
  double value = 0;
  double rounding = 0;
  double allowed = 0;
  double bound = 0;
  /// Its entries of C are computed with the pairs from `first` to before `last`.
  int first = 0;
  int last = 0;
  double unresolved = 0;         ///< The sum of those entries that rounding hides the gap of.
  double unresolvedSquares = 0;  ///< The sum of their squares.
  double blame = 0;              ///< The most that it does to another pair, on the scale of its own allowance.
};

void addOutside(const Subinterval& subinterval, long long size, const std::vector<Quality>& qualities,
                std::vector<Pair>& pairs) {
  std::vector<double> roots;
  for (const Pair& pair : pairs) {
    const double below = subinterval.lower.below > 0 ? std::abs(pair.value - subinterval.lower.shift) : infinity;
    const double above = subinterval.upper.below < size ? std::abs(subinterval.upper.shift - pair.value) : infinity;
    const double gap = std::min(below, above);
    roots.push_back(std::sqrt(qualities[pair.number].error + pollution(qualities[pair.number].residual, gap)));
  }
  for (int j = 0; j < length(pairs); ++j) {
    for (int l = 0; l < length(pairs); ++l) {
      pairs[j].bound += pollution(roots[j] * roots[l], std::abs(pairs[j].value - pairs[l].value));
    }
  }
}

/// Bounds what it can of row j of C from its length and from its own block, and leaves the rest to be computed.
void addByLength(int j, double coupling, const std::vector<Quality>& qualities, std::vector<Pair>& pairs) {
  Pair& pair = pairs[j];
  const Quality& quality = qualities[pair.number];
  const double share = uncomputedShare * pair.allowed;
  const double reach = coupling * (coupling / share);
  int first = j;
  int last = j + 1;
  while (first > 0 && pair.value - pairs[first - 1].value <= reach) --first;
  while (last < length(pairs) && pairs[last].value - pair.value <= reach) ++last;
  const double gap = std::min(first > 0 ? pair.value - pairs[first - 1].value : infinity,
                              last < length(pairs) ? pairs[last].value - pair.value : infinity);
  pair.bound += coupling * (coupling / gap);
  const auto strangers = std::count_if(pairs.begin() + first, pairs.begin() + last, [&](const Pair& other) {
    return qualities[other.number].block != quality.block;
  });
  const double near =
      std::min(coupling * std::sqrt(last - first - 1), coupling * std::sqrt(strangers) + quality.blockMixing);
  if (near <= share) {
    pair.bound += near;
  } else {
    pair.first = first;
    pair.last = last;
  }
}

void addEntry(double entry, Pair& pair, Pair& other) {
  const double gap = std::abs(pair.value - other.value);
  if (gap <= std::max(entry, pair.rounding)) {
    pair.unresolved += entry;
    pair.unresolvedSquares += square(entry);
  } else {
    pair.bound += pollution(entry, gap);
  }
  // Two vectors are unmixed only by correcting both, so both are held to the stricter allowance.
  other.blame = std::max(other.blame, pollution(entry, gap) * (other.allowed / pair.allowed));
}

/// Collective. Computes the entries of C that the listed pairs have left, which are at most a panel.
void addComputed(const Pencil& pencil, const Panels& vectors, const std::vector<int>& listed,
                 std::vector<Pair>& pairs) {
  const auto vectorsOf = [&](std::vector<int> places) {
    for (int& place : places) place = pairs[place].number;
    return vectors.select(places);
  };
  std::vector<double> values;
  std::vector<bool> needed(pairs.size(), false);
  for (const int j : listed) {
    values.push_back(pairs[j].value);
    std::fill(needed.begin() + pairs[j].first, needed.begin() + pairs[j].last, true);
  }
  Dense x = vectorsOf(listed);
  const Dense residuals = pencil.times(massOnly, x);
  scaleColumns(residuals, values);
  add(-1, pencil.times(stiffnessOnly, x), residuals);
  x = Dense();

  for (int next = 0; next < length(pairs);) {
    std::vector<int> others;
    for (; next < length(pairs) && length(others) < panelWidth; ++next) {
      if (needed[next]) others.push_back(next);
    }
    if (others.empty()) return;
    const Dense entries = magnitudes(pencil.field, pencil.metric().products({View(residuals)}, vectorsOf(others)));
    for (int a = 0; a < length(listed); ++a) {
      Pair& pair = pairs[listed[a]];
      for (int b = 0; b < length(others); ++b) {
        const int l = others[b];
        if (l != listed[a] && l >= pair.first && l < pair.last) addEntry(entries(a, b), pair, pairs[l]);
      }
    }
  }
}

}  // namespace

void boundErrors(const Pencil& pencil, const Subinterval& subinterval, const Accuracy& accuracy, const Modes& modes,
                 const std::vector<double>& coupling, std::vector<Quality>& qualities) {
  if (!subinterval.isWhole()) {
    // Any value of the subinterval will do if that is narrow. One that rounding has widened must hold a cluster all the
    // same: residuals show its spread, and Lanczos has found its end to a fiftieth of that.
    constexpr double resolved = 50;
    for (Quality& quality : qualities) quality.bound = std::min(subinterval.width(), quality.residual / resolved);
    return;
  }
  std::vector<Pair> pairs;
  for (const int j : modes.ascending(sequence(modes.size()))) {
    const double rounding = qualities[j].rounding;
    pairs.push_back({j, modes.values[j], rounding, accuracy.allowedBound(modes.values[j], rounding)});
  }
  addOutside(subinterval, pencil.size, qualities, pairs);
  std::vector<int> listed;
  for (int j = 0; j < length(pairs); ++j) {
    // Of the part of r along the vectors, Quality::error has all but `residual`.
    addByLength(j, std::min(coupling[pairs[j].number], qualities[pairs[j].number].residual), qualities, pairs);
    if (pairs[j].last > pairs[j].first) listed.push_back(j);
    if (length(listed) == panelWidth || (j + 1 == length(pairs) && !listed.empty())) {
      addComputed(pencil, modes.vectors, std::exchange(listed, {}), pairs);
    }
  }
  for (const Pair& pair : pairs) {
    // A row no longer than the rounding of a residual is that rounding, whose entries have no common sign.
    const double rowLength = std::sqrt(pair.unresolvedSquares);
    const double unresolved = rowLength <= pair.rounding ? rowLength : pair.unresolved;
    qualities[pair.number].bound = std::max(pair.bound + unresolved, pair.blame);
  }
}

}  // namespace RFDDES
