#include "method/RfKrylov.hpp"

#include "lanczos/BlockLanczos.hpp"
#include "lanczos/RayleighRitz.hpp"

namespace RFDDES {
namespace {

/// The Ritz vectors of the filter that span the eigenvectors of the subinterval.
Panels filteredSpace(const Task& task, const RationalFilter& rational, const FilterOperator& filter) {
  constexpr int blockSize = 16;
  const auto wanted = static_cast<int>(task.pencil.pairsIn(task.subinterval.count()));
  const double edge = std::min(rational(task.subinterval.lower.shift), rational(task.subinterval.upper.shift));
  const double tolerance = task.accuracy.filterResidual(task.pencil.scales, task.radius());

  BlockLanczos<double> lanczos(
      task.pencil, [&](const View& x) { copy(filter(x), x); }, {}, task.random.block(task.pencil.rows(), blockSize));
  const int mostVectors = 2 * (2 * wanted + 15 * blockSize);  // Twice what shift-and-invert would need.
  for (int target = wanted + 2 * blockSize;; target += std::max(blockSize, target / 16)) {
    while (lanczos.size() < target && lanczos.canGrow()) lanczos.step();
    const RitzPairs ritz = lanczos.ritzPairs();
    std::vector<int> inside;
    bool converged = true;
    for (int j = 0; j < lanczos.size(); ++j) {
      if (ritz.values[j] < edge && j < lanczos.size() - wanted) continue;
      inside.push_back(j);
      converged = converged && ritz.residuals[j] < tolerance;
    }
    if (converged || lanczos.size() >= mostVectors || !lanczos.canGrow()) {
      task.monitor.count("Lanczos Vectors", partsOf(task.pencil.field) * lanczos.size());
      return std::move(lanczos).vectors(ritz, inside);
    }
  }
}

}  // namespace

Modes rfKrylov(const Task& task) {
  constexpr int usualNodes = 4;  // The filter is then below a tenth from 1.4 radii on.
  task.shifts.release();
  const RationalFilter rational = task.filter(usualNodes);
  FilterOperator filter = task.factorFilter(rational, FilterRows::all);
  Panels space = task.monitor.phase("RFDDES::Krylov::lanczos", [&] { return filteredSpace(task, rational, filter); });
  filter = nullptr;
  // The filter takes one value at two eigenvalues, so only the pencil itself can tell their vectors apart.
  Modes modes = task.monitor.phase("RFDDES::Projection::solve", [&] {
    return rayleighRitz(task.pencil, std::move(space), task.subinterval.centre());
  });
  modes.keepNearest(task.subinterval.centre(), task.pencil.pairsIn(task.subinterval.count()));
  return modes;
}

}  // namespace RFDDES
