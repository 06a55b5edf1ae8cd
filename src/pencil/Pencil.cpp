#include "pencil/Pencil.hpp"

#include <algorithm>
#include <cmath>

#include "RFDDES_Errors.hpp"

namespace RFDDES {

std::shared_ptr<ShiftedFactor> Pencil::factorNear(double shift, double step) const {
  return firstTrusted(shift, step, [this](double at) { return tryFactor(at); });
}

std::shared_ptr<ShiftedFactor> Pencil::firstTrusted(double shift, double step,
                                                    const std::function<Attempt(double)>& tryAt) const {
  constexpr int mostInstabilities = 5;  // The offsets then span three decades, so no single pivot is to blame.
  constexpr double growth = 4.37;       // Unround, so that no two offsets meet the same pattern of a model problem.
  // A hundred times every scale in sight, the shift is no longer near anything.
  const double farthest = 100 * (std::abs(shift) + std::abs(step) + scales.typicalRatio);
  int instabilities = 0;
  for (double offset = 0; std::abs(offset) <= farthest;) {
    Attempt attempt = tryAt(shift + offset);
    if (attempt.factor) return attempt.factor;
    if (attempt.needsPivoting && ++instabilities == mostInstabilities) throw UnstableDecomposition();
    const bool known = attempt.clearance > std::abs(step);
    offset = known ? 2 * offset + std::copysign(attempt.clearance, step) : growth * offset + step;
  }
  throw InputError(
      "A - s M is singular to rounding at every shift s, though no common null vector of A and M could be isolated. "
      "Look for a part with neither mass nor support, or for links that are 1e14 times stiffer than their neighbours.");
}

Dense Pencil::times(const Mix& mix, const View& x) const {
  Dense y(x.rows, x.columns);
  apply(mix, x, y);
  return y;
}

Metric Pencil::metric() const {
  return {comm, [this](const View& x, const View& y) { apply(massOnly, x, y); }, massDiagonal.data(),
          scales.massGrowth};
}

std::vector<int> Modes::ascending(std::vector<int> listed) const {
  std::sort(listed.begin(), listed.end(),
            [&](int a, int b) { return std::pair(values[a], a) < std::pair(values[b], b); });
  return listed;
}

void Modes::append(Modes other) {
  values.insert(values.end(), other.values.begin(), other.values.end());
  vectors.append(std::move(other.vectors));
}

Modes Modes::extract(const std::vector<bool>& marked) {
  Modes taken{{}, vectors.extract(marked)};
  std::vector<double> staying;
  for (int j = 0; j < size(); ++j) (marked[j] ? taken.values : staying).push_back(values[j]);
  values = std::move(staying);
  return taken;
}

void Modes::keepNearest(double value, long long count) {
  if (size() <= count) return;
  std::vector<int> order = sequence(size());
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return std::abs(values[a] - value) < std::abs(values[b] - value); });
  std::vector<bool> far(size(), true);
  for (int k = 0; k < count; ++k) far[order[k]] = false;
  extract(far);
}

}  // namespace RFDDES
