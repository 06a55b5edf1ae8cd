#include "spectrum/Halving.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/ComplexVectors.hpp"

namespace RFDDES {
namespace {

/// Whether the vectors of two pairs can have only a small part along each other, also as complex ones.
bool areApart(const Slice& slice, int lower, int upper) {
  constexpr double margin = 1e3;  // That part is about the root of an error over the gap.
  constexpr double leastGap = 1e-6;
  const auto doubt = [&](int j) {
    const Quality& quality = slice.qualities[j];
    return margin * (quality.error + quality.bound + quality.rounding) + leastGap * std::abs(slice.modes.values[j]);
  };
  return slice.modes.values[upper] - slice.modes.values[lower] > doubt(lower) + doubt(upper);
}

}  // namespace

void halveValues(Slice& slice) {
  const std::vector<int> all = std::exchange(slice.wanted, {});
  for (int k = 0; k < length(all); k += 2) slice.wanted.push_back(all[k]);
  if (slice.certified % 2 != 0 && slice.failure.empty()) slice.failure = "Inertia counts half of a complex eigenvalue.";
  slice.certified /= 2;
}

void halve(Slice& slice, const Metric& metric) {
  // With all pairs of the subinterval, and not only the wanted ones, no multiple eigenvalue is cut.
  const std::vector<int> all = slice.modes.ascending(sequence(slice.modes.size()));
  Panels vectors = slice.modes.vectors.emptied(slice.modes.vectors.rows());
  std::vector<int> sources;
  // A batch is a panel of pairs, or more to keep a cluster whole.
  for (int first = 0, end = 0; first < length(all); first = end) {
    end = first + panelWidth;
    while (end < length(all) && !areApart(slice, all[end - 1], all[end])) end += 2;
    const std::vector<int> batch(all.begin() + first, all.begin() + std::min(end, length(all)));
    std::vector<int> columns;
    vectors.append(complexHalf(metric, slice.modes.vectors.inFullPanels(batch), &columns));
    for (const int column : columns) sources.push_back(batch[column]);
  }
  vectors.widen(vectors.columns());
  if (2 * vectors.columns() < length(all) && slice.failure.empty()) {
    slice.failure = "Some eigenvectors are complex multiples of others.";
  }

  // The values go by their places, so that none of a cluster is lost to a neighbour whose vector was chosen twice.
  // Where only rounding orders them, a vector keeps its own, since its rounding level may be far the smaller.
  const std::vector<int> places = inverse(all);
  const std::vector<int> kept = mapped(sequence(vectors.columns()), [&](int k) {
    const int own = sources[k];
    const int placed = all[std::size_t{2} * k];
    const double rounding = Accuracy::levelOf(slice.qualities[own].rounding + slice.qualities[placed].rounding);
    return std::abs(slice.modes.values[own] - slice.modes.values[placed]) <= rounding ? own : placed;
  });
  halveValues(slice);
  for (const int j : std::exchange(slice.wanted, {})) {
    if (places[j] / 2 < length(kept)) slice.wanted.push_back(places[j] / 2);
  }
  slice.modes = {picked(slice.modes.values, kept), std::move(vectors)};
  slice.wanted = slice.modes.ascending(slice.wanted);
  slice.qualities = picked(slice.qualities, kept);
}

}  // namespace RFDDES
