#include "pencil/Pencil.hpp"

#include <algorithm>
#include <cmath>

namespace RFDDES {

Dense Pencil::times(const Mix& mix, const View& x) const {
  Dense y(x.rows, x.columns);
  apply(mix, x, y);
  return y;
}

template <class T>
MetricOf<T> Pencil::metric() const {
  const auto weigh = [this](const ViewOf<T>& x, const ViewOf<T>& y) {
    if constexpr (isSingle<T>) {
      applyRounded(massOnly, x, y);
    } else {
      apply(massOnly, x, y);
    }
  };
  return {comm, weigh, massDiagonal.data(), scales.massGrowth, field};
}

template MetricOf<float> Pencil::metric() const;
template Metric Pencil::metric() const;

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
