#include "kernels/ComplexVectors.hpp"

#include <algorithm>

#include "kernels/Lapack.hpp"
#include "kernels/Random.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// Collective.
ComplexSkeleton skeletonOf(const Metric& metric, const Panels& vectors) {
  const int count = vectors.columns();
  const Dense gram = zeros(2 * count, count);
  const View real = gram.rowRange(0, count);
  const View imaginary = gram.rowRange(count, count);
  std::vector<Block> soFar;
  int first = 0;
  for (const Block& block : vectors.blocks()) {
    soFar.push_back(block);
    const Dense weighted = metric.times(block.read());
    copy(innerProducts(soFar, weighted), real.columnRange(first, block.columns));
    // The imaginary part of x^H M y is x' (-i M y).
    turn(weighted, -1);
    copy(innerProducts(soFar, weighted), imaginary.columnRange(first, block.columns));
    first += block.columns;
  }
  sumOverRanks(metric.comm, gram);
  // Half of m orthonormal vectors have pivots of 1 / m at least, and dependent ones of rounding size.
  constexpr double dependent = 1e-7;
  return skeletonOf(real, imaginary, dependent, metric.comm);
}

/// Makes the first vectors that a skeleton has chosen orthonormal, and keeps them where they are. `places` has the
/// place of each in the skeleton.
void applySkeleton(const ComplexSkeleton& skeleton, const std::vector<int>& places, Panels& vectors) {
  const Dense imaginary = selectColumns(selectRows(skeleton.imaginary, places), places);
  Panels turned = vectors.emptied(vectors.rows());
  int first = 0;
  for (const Block& block : vectors.blocks()) {
    Dense part = zeros(block.rows, block.columns);
    addCombination(1, vectors.blocks(), imaginary.columnRange(first, block.columns), part);
    turn(part);
    turned.append(std::move(part));
    first += block.columns;
  }
  vectors.transform(selectColumns(selectRows(skeleton.real, places), places));
  for (int b = 0; b < length(turned.blocks()); ++b) add(1, turned.blocks()[b].read(), vectors.blocks()[b].write());
}

/// Collective. Returns false if the vectors are not independent.
bool orthonormaliseAll(const Metric& metric, Panels& vectors) {
  constexpr double benignPivot = 0.1;  // A pass divides the rounding errors of the Gram matrix by its least pivot.
  constexpr int mostPasses = 2;
  for (int pass = 0; pass < mostPasses && vectors.columns() > 0; ++pass) {
    const ComplexSkeleton skeleton = skeletonOf(metric, vectors);
    if (length(skeleton.chosen) < vectors.columns()) return false;
    applySkeleton(skeleton, inverse(skeleton.chosen), vectors);
    if (skeleton.leastPivot > benignPivot) break;
  }
  return true;
}

/// Collective. For each vector, sums of its row of X^H M X - I with random signs: the real parts, then the imaginary
/// ones.
Dense sketchOverlaps(const Metric& metric, const Panels& vectors) {
  constexpr int samples = 8;
  const Dense signs = Random(0, 0).signs(vectors.columns(), samples);
  const Dense mixtures = zeros(vectors.rows(), samples);
  addCombination(1, vectors.blocks(), signs, mixtures);
  Dense sums = globalInnerProducts(metric.comm, vectors.blocks(), withTurned(metric.times(mixtures)));
  add(-1, signs, sums.columnRange(0, samples));
  return sums;
}

}  // namespace

Dense withTurned(const View& x) {
  Dense both(x.rows, 2 * x.columns);
  copy(x, both);
  copy(x, both.columnRange(x.columns, x.columns));
  turn(both.columnRange(x.columns, x.columns));
  return both;
}

Panels complexHalf(const Metric& metric, const Panels& vectors, std::vector<int>* columns) {
  ComplexSkeleton skeleton = skeletonOf(metric, vectors);
  std::vector<int>& chosen = skeleton.chosen;
  chosen.resize(std::min(length(chosen), (vectors.columns() + 1) / 2));
  const std::vector<int> places = orderBy(length(chosen), [&](int k) { return chosen[k]; });
  Panels half = vectors.inFullPanels(picked(chosen, places));
  if (columns != nullptr) *columns = picked(chosen, places);
  applySkeleton(skeleton, places, half);
  return half;
}

double orthonormaliseAsComplex(const Metric& metric, Panels& vectors, double enough) {
  // An entry is no larger than the sums of its row or of its column, so only those between two suspects are large.
  const Dense sums = sketchOverlaps(metric, vectors);
  std::vector<Block> blocks = vectors.release();
  std::vector<int> listed;
  Panels suspects = vectors.emptied(vectors.rows());
  double cleared = 0;
  for (int b = 0, first = 0; b < length(blocks); ++b) {
    const double worst = std::sqrt(2.0) * largestMagnitude(sums.rowRange(first, blocks[b].columns));
    first += blocks[b].columns;
    if (metric.comm.any(worst > enough)) {
      listed.push_back(b);
      suspects.append(std::move(blocks[b]));
    } else {
      cleared = std::max(cleared, worst);
    }
  }
  const bool independent = orthonormaliseAll(metric, suspects);
  std::vector<Block> mended = suspects.release();
  for (int k = 0; k < length(listed); ++k) blocks[listed[k]] = std::move(mended[k]);
  for (Block& block : blocks) vectors.append(std::move(block));
  return independent ? cleared : infinity;
}

}  // namespace RFDDES
