#include "lanczos/ClusterRun.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lanczos/BlockLanczos.hpp"
#include "lanczos/RayleighRitz.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// With the shift at the edge of the cluster, the first step finds its space. After m steps the extreme Ritz values are
/// within about 1 / m^2 of its width from its end, and that width is some tens of roundings. Where it is more, or the
/// wanted values reach further in, steps are added for as long as they move.
constexpr int leastSteps = 6;
constexpr int furtherSteps = 2;
constexpr int mostSteps = 24;

/// Up to `count` more pairs, those nearest to the shift.
Modes nearestPairs(const Pencil& pencil, const ShiftedFactor& factor, const Subinterval& subinterval,
                   const Modes& found, int count, Random& random, Monitor& monitor) {
  // The cluster lies at the large positive end of this operator's spectrum.
  const double unit = subinterval.share == Subinterval::Share::lowest ? subinterval.width() : -subinterval.width();
  const auto invert = [&](const View& x) {
    factor.solve(x);
    scale(x, unit);
  };
  BlockLanczos<double> lanczos(pencil, invert, found.vectors.blocks(), random.block(pencil.rows(), count));
  const auto advance = [&](int steps) {
    for (int k = 0; k < steps && lanczos.canGrow(); ++k) lanczos.step();
    return lanczos.ritzPairs();
  };
  const auto innermost = [&](const RitzPairs& pairs) {
    return pairs.values.empty() ? 0 : unit / pairs.values[std::max(0, length(pairs.values) - count)];
  };
  RitzPairs ritz = advance(leastSteps);
  for (int steps = leastSteps; steps < mostSteps && lanczos.canGrow(); steps += furtherSteps) {
    const double before = innermost(std::exchange(ritz, advance(furtherSteps)));
    if (std::abs(innermost(ritz) - before) < pencil.scales.resolution(subinterval.centre())) break;
  }
  monitor.count("Lanczos Vectors", partsOf(pencil.field) * lanczos.size());
  std::vector<int> listed;
  for (int j = lanczos.size() - 1; j >= 0 && length(listed) < count; --j) {
    if (subinterval.contains(factor.inertia.shift + unit / ritz.values[j])) listed.push_back(j);
  }
  if (listed.empty()) return {{}, pencil.noVectors()};

  // Solves so near to singular are good to two digits inside the cluster, so the vectors need orthonormalising.
  Dense block = pencil.times(massOnly, std::move(lanczos).vectors(ritz, listed).blocks()[0].read());
  invert(block);
  Panels vectors = pencil.noVectors();
  vectors.append(orthonormalise(pencil.metric(), {found.vectors.blocks(), {}}, std::move(block)).vectors);
  return rayleighRitz(pencil, std::move(vectors), subinterval.centre());
}

}  // namespace

void sampleCluster(Shifts& shifts, const Subinterval& subinterval, Modes& modes, Random& random, Monitor& monitor) {
  const bool fromBelow = subinterval.share == Subinterval::Share::lowest;
  const double outward = fromBelow ? -subinterval.width() : subinterval.width();
  const Shifts::Factor factor =
      shifts.factorNear(fromBelow ? subinterval.lower.shift : subinterval.upper.shift, outward);
  const long long wanted = shifts.pencil.pairsIn(subinterval.count());
  while (modes.size() < wanted) {
    const auto count = static_cast<int>(std::min<long long>(panelWidth, wanted - modes.size()));
    Modes more = nearestPairs(shifts.pencil, *factor, subinterval, modes, count, random, monitor);
    if (more.size() == 0) break;
    modes.append(std::move(more));
    monitor.progress(text("Found ", modes.size(), " of ", wanted, " eigenpairs in a cluster."));
  }
  shifts.release();  // It is too near to measure the pairs from.
}

}  // namespace RFDDES
