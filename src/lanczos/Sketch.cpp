#include "lanczos/Sketch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace RFDDES {
namespace {

constexpr std::array<int, 8> groupEnds{1, 2, 3, 5, 8, 13, 21, std::numeric_limits<int>::max()};
/// For each group. They fall short of a length tenfold once in a hundred times, and the next pair has another try.
constexpr int samples = 2;

int groupOf(int panel) {
  return static_cast<int>(std::upper_bound(groupEnds.begin(), groupEnds.end(), panel) - groupEnds.begin());
}

}  // namespace

template <class T>
typename Sketch<T>::Loss Sketch<T>::lossOf(const MetricOf<T>& metric, const std::vector<BlockOf<T>>& panels,
                                           const ViewOf<T>& weighted, double scale, double allowed) {
  if (summed_ == 0) sums_ = zeros<T>(weighted.rows, samples * groupEnds.size());
  for (; summed_ < length(panels); ++summed_) {
    combine<T>(metric.field, 1, {panels[summed_]},
               fromReal(metric.field, random_.block(panels[summed_].columns, samples)), 1,
               sums_.columnRange(samples * groupOf(summed_), samples));
  }
  const int groups = groupOf(summed_ - 1) + 1;
  const Dense products = magnitudes(metric.field, metric.products({sums_.columnRange(0, samples * groups)}, weighted));
  const int width = weighted.columns / 2;
  const auto lengthAlong = [&](int group, int block) {
    constexpr double variance = 1.0 / 3;  // Of the random numbers.
    const View part = products.rowRange(samples * group, samples).columnRange(block * width, width);
    double sum = 0;
    for (const double squares : columnDots(part, part)) sum += squares;
    return std::sqrt(sum / (variance * samples * width));
  };

  Loss loss;
  for (int group = groups - 1; group >= 0 && loss.panels == 0; --group) {
    // The next block meets the operator before it is projected, so it must not grow far beyond the allowance either.
    constexpr double beyond = 10;
    const double first = lengthAlong(group, 0);
    const double second = lengthAlong(group, 1) / scale;
    if (std::max(first, second) < allowed && second * second <= beyond * allowed * first) {
      loss.rest = std::hypot(loss.rest, second * scale);
    } else {
      loss.panels = std::min(groupEnds[group], summed_);
    }
  }
  loss.panels = static_cast<int>(metric.comm.max(loss.panels));
  return loss;
}

template class Sketch<double>;

}  // namespace RFDDES
