#include "lanczos/Promotion.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Bands.hpp"
#include "kernels/Lapack.hpp"
#include "support/Lists.hpp"

namespace RFDDES {

// With K = A - sigma M and the distances D of the values from sigma, the step Z gives X = X0 - Z with K X = M X0 D. So
// X' K X = (X' M X + X' M Z) D, whose second term is small and needs neither A nor double precision.
Modes promoted(const Pencil& pencil, const ShiftedFactor& factor, const std::vector<double>& values,
               PanelsOf<float> vectors) {
  const Field field = pencil.field;
  const int parts = partsOf(field);
  const int order = parts * length(values);
  const double shift = factor.inertia.shift;
  const Dense mass = zeros(order, order);       // Its upper triangle.
  const Dense stiffness = zeros(order, order);  // At first the lower triangle of X' M Z.
  Modes modes{{}, pencil.noVectors()};
  {
    const Dense work(2 * pencil.rows(), panelWidth);
    const DenseOf<float> singleWork(pencil.rows(), panelWidth);
    const MetricOf<float> metric = pencil.metric<float>();
    for (std::vector<BlockOf<float>> waiting = vectors.release(); !waiting.empty(); waiting.erase(waiting.begin())) {
      const int first = modes.vectors.columns();
      const int width = waiting[0].columns;
      const View weighted{work.data, pencil.rows(), width, width};
      const View residual{work.row(pencil.rows()), pencil.rows(), width, width};
      const ViewOf<float> step{singleWork.data, pencil.rows(), width, width};
      const ViewOf<float> weightedStep{reinterpret_cast<float*>(residual.data), pencil.rows(), width, width};

      Dense x = as<double>(waiting[0].read());
      pencil.apply(massOnly, x, weighted);
      pencil.apply(stiffnessOnly, x, residual);
      scaleColumns(weighted, {values.begin() + first, values.begin() + first + width});
      add(-1, weighted, residual);
      copy(residual, step);
      factor.solve(step);
      add(-1, step, x);

      metric.apply(step, weightedStep);
      const auto columnsOf = [&](const View& matrix) { return matrix.columnRange(parts * first, parts * width); };
      copy(innerProducts(field, waiting, weightedStep),
           columnsOf(stiffness).rowRange(parts * first, order - parts * first));
      pencil.apply(massOnly, x, weighted);
      modes.vectors.append(std::move(x));
      copy(innerProducts(field, modes.vectors.blocks(), weighted), columnsOf(mass));
    }
  }
  sumOverRanks(pencil.comm, mass);
  sumOverRanks(pencil.comm, stiffness);
  mirrorUpper(mass);
  for (int j = 0; j < order; ++j) {
    for (int i = j; i < order; ++i)
      stiffness(j, i) = stiffness(i, j) = (mass(i, j) + stiffness(i, j)) * (values[j / parts] - shift);
  }

  constexpr double rankTolerance = 0.1;  // The vectors were about orthonormal.
  DenseEigenpairs ritz = pencilEigenpairs(stiffness, mass, rankTolerance, pencil.comm, field);
  constexpr double slight = 1e-4;  // Rounding such terms to single leaves errors of 1e-11.
  transform(field, modes.vectors, ritz.vectors, {0, slight});
  modes.values = mapped(forEachNumber(field, ritz.values), [shift](double distance) { return shift + distance; });
  return modes;
}

}  // namespace RFDDES
