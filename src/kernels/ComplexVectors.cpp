#include "kernels/ComplexVectors.hpp"

#include <algorithm>

#include "kernels/Lapack.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// Collective.
ComplexSkeleton skeletonOf(const Metric& metric, const Panels& vectors) {
  const int count = vectors.columns();
  const Dense gram = zeros(2 * count, count);
  const View real = gram.rowRange(0, count);
  const View imaginary = gram.rowRange(count, count);
  std::vector<View> soFar;
  int first = 0;
  for (const Dense& block : vectors.blocks()) {
    soFar.push_back(block);
    // The imaginary part of x^H M y is -x' (i M y).
    const Dense products = innerProducts(soFar, withTurned(metric.times(block)));
    copy(products.columnRange(0, block.columns), real.columnRange(first, block.columns));
    add(-1, products.columnRange(block.columns, block.columns), imaginary.columnRange(first, block.columns));
    first += block.columns;
  }
  metric.comm.sum(gram.data, static_cast<std::size_t>(gram.rows) * count);
  // Half of m orthonormal vectors have pivots of 1 / m at least, and dependent ones of rounding size.
  constexpr double dependent = 1e-7;
  return skeletonOf(real, imaginary, dependent, metric.comm);
}

}  // namespace

void turn(const View& x, double sign) {
  Strips(x.rows / 2, 2.0 * x.columns).forEach([&](int first, int height) {
    for (int i = 2 * first; i < 2 * (first + height); i += 2) {
      for (int j = 0; j < x.columns; ++j) x(i, j) = -sign * std::exchange(x(i + 1, j), sign * x(i, j));
    }
  });
}

Dense withTurned(const View& x) {
  Dense both(x.rows, 2 * x.columns);
  copy(x, both);
  copy(x, both.columnRange(x.columns, x.columns));
  turn(both.columnRange(x.columns, x.columns));
  return both;
}

std::vector<int> independentHalf(const Metric& metric, const Panels& vectors) {
  std::vector<int> chosen = skeletonOf(metric, vectors).chosen;
  chosen.resize(std::min(length(chosen), (vectors.columns() + 1) / 2));
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

bool orthonormaliseAsComplex(const Metric& metric, Panels& vectors) {
  constexpr double benignLoss = 0.1;  // A pass divides the rounding errors of the Gram matrix by its least pivot.
  constexpr int mostPasses = 2;
  for (int pass = 0; pass < mostPasses && vectors.columns() > 0; ++pass) {
    const ComplexSkeleton skeleton = skeletonOf(metric, vectors);
    if (length(skeleton.chosen) < vectors.columns()) return false;
    const std::vector<int> places = inverse(skeleton.chosen);
    const Dense imaginary = selectColumns(selectRows(skeleton.imaginary, places), places);
    std::vector<Dense> turned;
    int first = 0;
    for (const Dense& block : vectors.blocks()) {
      const Dense& part = turned.emplace_back(zeros(block.rows, block.columns));
      addCombination(1, vectors.views(), imaginary.columnRange(first, block.columns), part);
      turn(part);
      first += block.columns;
    }
    vectors.transform(selectColumns(selectRows(skeleton.real, places), places));
    for (int b = 0; b < length(turned); ++b) add(1, turned[b], vectors.blocks()[b]);
    if (skeleton.leastPivot > benignLoss) break;
  }
  return true;
}

}  // namespace RFDDES
