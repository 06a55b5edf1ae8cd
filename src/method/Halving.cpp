#include "method/Halving.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Lapack.hpp"
#include "lanczos/RayleighRitz.hpp"
#include "support/Lists.hpp"

namespace RFDDES {

Modes halved(const Pencil& pencil, const Modes& real) {
  // What is left of a vector that adds nothing is its error. Of an eigenvalue with m copies, a panel has about 32 / m
  // along each direction that is still missing.
  constexpr double leastSquare = 0.02;
  const Metric metric = pencil.metric();
  const std::vector<int> order = real.ascending(sequence(real.size()));
  Modes modes{{}, pencil.noVectors()};
  for (auto first = order.begin(); first != order.end();) {
    const auto last = first + std::min<std::ptrdiff_t>(panelWidth, order.end() - first);
    const double shift = std::clamp(0.0, real.values[*first], real.values[last[-1]]);
    const Dense block = real.vectors.select({std::exchange(first, last), last});
    projectOut(metric, {modes.vectors.blocks(), {}}, block);
    const DenseEigenpairs gram =
        symmetricEigenpairs(metric.products({block}, metric.times(block)), pencil.comm, pencil.field);
    const int count = countAbove(gram.values, leastSquare);
    if (count == 0) continue;
    Panels fresh = pencil.noVectors();
    fresh.append(metric.combination(block, gram.vectors.columnRange(gram.vectors.columns - count, count)));
    modes.append(rayleighRitz(pencil, std::move(fresh), shift));
  }
  modes.vectors.widen(modes.size());
  return modes;
}

}  // namespace RFDDES
