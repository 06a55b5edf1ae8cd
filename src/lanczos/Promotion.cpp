#include "lanczos/Promotion.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Lapack.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// The rows of some columns of a matrix outside which all entries are small.
struct Band {
  int firstRow;
  int firstColumn;
  Dense entries;
};

/// Takes the large entries out of a matrix that has them near its diagonal.
std::vector<Band> takeBands(const View& matrix) {
  constexpr double large = 1e-4;  // Rounding the rest to single leaves errors of 1e-11.
  constexpr int width = panelWidth;
  std::vector<Band> bands;
  for (int left = 0; left < matrix.columns; left += width) {
    const View columns = matrix.columnRange(left, std::min(width, matrix.columns - left));
    const auto isSmall = [&](int i) { return largestMagnitude(columns.rowRange(i, 1)) < large; };
    int first = 0;
    int end = matrix.rows;
    while (first + 1 < end && isSmall(first)) ++first;
    while (first + 1 < end && isSmall(end - 1)) --end;
    bands.push_back({first, left, clone(columns.rowRange(first, end - first))});
    fill(columns.rowRange(first, end - first), 0);
  }
  return bands;
}

/// As Panels::transform(), for coefficients that change most vectors little. The small ones go in single precision.
void transformSlightly(Panels& vectors, const Dense& coefficients) {
  const std::vector<Band> bands = takeBands(coefficients);
  const DenseOf<float> rest = as<float>(coefficients);
  vectors.transform(rest.columns, [&](const View& before, const View& after) {
    const DenseOf<float> change(after.rows, after.columns);
    multiply(1, as<float>(before), Op::plain, rest, Op::plain, 0, change);
    copy(change, after);
    for (const Band& band : bands) {
      multiply(1, before.columnRange(band.firstRow, band.entries.rows), Op::plain, band.entries, Op::plain, 1,
               after.columnRange(band.firstColumn, band.entries.columns));
    }
  });
}

}  // namespace

// With K = A - sigma M and the distances D of the values from sigma, the step Z gives X = X0 - Z with K X = M X0 D. So
// X' K X = (X' M X + X' M Z) D, whose second term is small and needs neither A nor double precision.
Modes promoted(const Pencil& pencil, const ShiftedFactor& factor, const std::vector<double>& values,
               PanelsOf<float> vectors) {
  const int count = length(values);
  const double shift = factor.inertia.shift;
  const Dense mass = zeros(count, count);       // Its upper triangle.
  const Dense stiffness = zeros(count, count);  // At first the lower triangle of X' M Z.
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
      copy(innerProducts(waiting, weightedStep), stiffness.rowRange(first, count - first).columnRange(first, width));
      pencil.apply(massOnly, x, weighted);
      modes.vectors.append(std::move(x));
      copy(innerProducts(modes.vectors.blocks(), weighted), mass.columnRange(first, width));
    }
  }
  sumOverRanks(pencil.comm, mass);
  sumOverRanks(pencil.comm, stiffness);
  mirrorUpper(mass);
  for (int j = 0; j < count; ++j) {
    for (int i = j; i < count; ++i)
      stiffness(j, i) = stiffness(i, j) = (mass(i, j) + stiffness(i, j)) * (values[j] - shift);
  }

  constexpr double rankTolerance = 0.1;  // The vectors were about orthonormal.
  DenseEigenpairs ritz = pencilEigenpairs(stiffness, mass, rankTolerance, pencil.comm);
  transformSlightly(modes.vectors, ritz.vectors);
  modes.values = mapped(ritz.values, [shift](double distance) { return shift + distance; });
  return modes;
}

}  // namespace RFDDES
