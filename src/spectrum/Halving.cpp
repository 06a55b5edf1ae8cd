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
  const std::vector<int>& wanted = slice.wanted;
  std::vector<int> vectors;
  for (int first = 0, end = 0; first < length(wanted); first = end) {
    end = first + 2;
    while (end < length(wanted) && !areApart(slice, wanted[end - 1], wanted[end])) end += 2;
    const std::vector<int> cluster(wanted.begin() + first, wanted.begin() + std::min(end, length(wanted)));
    const std::vector<int> half =
        cluster.size() > 2 ? independentHalf(metric, slice.modes.vectors.inFullPanels(cluster)) : std::vector{0};
    for (const int k : half) vectors.push_back(cluster[k]);
  }
  // The values go by their places, so that none of a cluster is lost to a neighbour whose vector was chosen twice.
  halveValues(slice);
  if (vectors.size() < wanted.size() && slice.failure.empty()) slice.failure = coincidingVectors;
  slice.wanted.resize(vectors.size());
  slice.modes = {picked(slice.modes.values, wanted), slice.modes.vectors.inFullPanels(vectors)};
  slice.qualities = picked(slice.qualities, wanted);
  slice.wanted = sequence(slice.modes.size());
}

}  // namespace RFDDES
