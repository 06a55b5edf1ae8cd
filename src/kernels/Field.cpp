#include "kernels/Field.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/Numbers.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

constexpr int stripRows = Block::stripRows;
static_assert(stripRows % 2 == 0, "A strip has both parts of its entries.");

/// both = [x, -i x]. The imaginary part of y^H x is y' (-i x).
template <class T>
RFDDES_VECTORISED void besideTurned(const ViewOf<T>& x, const ViewOf<T>& both) {
  for (int i = 0; i < x.rows; i += 2) {
    RFDDES_INDEPENDENT
    for (int j = 0; j < x.columns; ++j) {
      both(i, j) = x(i, j);
      both(i + 1, j) = both(i, x.columns + j) = x(i + 1, j);
      both(i + 1, x.columns + j) = -x(i, j);
    }
  }
}

/// target = keep target + left + i right, for both = [left, right].
template <class T>
RFDDES_VECTORISED void addHalves(const ViewOf<T>& both, bool keep, const ViewOf<T>& target) {
  if (!keep) fill(target, 0);
  for (int i = 0; i < target.rows; i += 2) {
    RFDDES_INDEPENDENT
    for (int j = 0; j < target.columns; ++j) {
      target(i, j) += both(i, j) - both(i + 1, target.columns + j);
      target(i + 1, j) += both(i + 1, j) + both(i, target.columns + j);
    }
  }
}

/// sum = keep sum + factor [blocks] coefficients, on the strip of the blocks from the row `top`.
template <class T>
void combineStrip(double factor, const std::vector<BlockOf<T>>& blocks, int top, const ViewOf<T>& coefficients,
                  double keep, const ViewOf<T>& sum, DenseOf<T>& buffer) {
  if (blocks.empty() && keep == 0) fill(sum, 0);
  int first = 0;
  for (const BlockOf<T>& block : blocks) {
    multiply(factor, block.readStrip(top, buffer), Op::plain, coefficients.rowRange(first, block.columns), Op::plain,
             std::exchange(keep, 1), sum);
    first += block.columns;
  }
}

}  // namespace

Dense withTurned(const View& x) {
  Dense both(x.rows, 2 * x.columns);
  for (int i = 0; i < x.rows; i += 2) {
    for (int j = 0; j < x.columns; ++j) {
      both(i, 2 * j) = both(i + 1, 2 * j + 1) = x(i, j);
      both(i + 1, 2 * j) = x(i + 1, j);
      both(i, 2 * j + 1) = -x(i + 1, j);
    }
  }
  return both;
}

Dense fromParts(const View& real, const View& imaginary) {
  Dense matrix(2 * real.rows, 2 * real.columns);
  for (int i = 0; i < real.rows; ++i) {
    for (int j = 0; j < real.columns; ++j) {
      matrix(2 * i, 2 * j) = matrix(2 * i + 1, 2 * j + 1) = real(i, j);
      matrix(2 * i + 1, 2 * j) = imaginary(i, j);
      matrix(2 * i, 2 * j + 1) = -imaginary(i, j);
    }
  }
  return matrix;
}

Dense sideBySideParts(const View& matrix) {
  Dense parts(matrix.rows / 2, matrix.columns);
  for (int i = 0; i < parts.rows; ++i) {
    for (int j = 0; j < matrix.columns / 2; ++j) {
      parts(i, j) = matrix(2 * i, 2 * j);
      parts(i, matrix.columns / 2 + j) = matrix(2 * i + 1, 2 * j);
    }
  }
  return parts;
}

Dense fromReal(Field field, const View& matrix) {
  return field == Field::real ? clone(matrix) : fromParts(matrix, zeros(matrix.rows, matrix.columns));
}

Dense magnitudes(Field field, const View& matrix) {
  const int parts = partsOf(field);
  Dense result(matrix.rows / parts, matrix.columns / parts);
  for (int i = 0; i < result.rows; ++i) {
    for (int j = 0; j < result.columns; ++j) {
      result(i, j) = parts == 1 ? std::abs(matrix(i, j)) : std::hypot(matrix(2 * i, 2 * j), matrix(2 * i + 1, 2 * j));
    }
  }
  return result;
}

std::vector<double> forEachPart(Field field, const std::vector<double>& list) {
  std::vector<double> result;
  for (const double entry : list) result.insert(result.end(), partsOf(field), entry);
  return result;
}

std::vector<double> forEachNumber(Field field, const std::vector<double>& list) {
  std::vector<double> result;
  for (int k = 0; k < length(list); k += partsOf(field)) result.push_back(list[k]);
  return result;
}

template <class T>
Dense innerProducts(Field field, const std::vector<BlockOf<T>>& blocks, const ViewOf<T>& x) {
  Dense result = zeros(columnCount(blocks), partsOf(field) * x.columns);
  const Strips strips(x.rows, productWork(result.rows, result.columns), stripRows);
  addOverStrips(strips, result, [&](int firstRow, int rows, const View& sum) {
    DenseOf<T> buffer;
    const DenseOf<T> both(field == Field::complex ? std::min(stripRows, rows) : 0, result.columns);
    // A strip of x meets the same rows of each block in turn, and so stays in the cache.
    for (int top = firstRow; top < firstRow + rows; top += stripRows) {
      ViewOf<T> strip = x.rowRange(top, std::min(stripRows, firstRow + rows - top));
      if (field == Field::complex) besideTurned<T>(std::exchange(strip, both.rowRange(0, strip.rows)), both);
      int first = 0;
      for (const BlockOf<T>& block : blocks) {
        addInnerProducts(block.readStrip(top, buffer), strip, sum.rowRange(first, block.columns));
        first += block.columns;
      }
    }
  });
  if (field == Field::real) return result;
  return fromParts(result.columnRange(0, x.columns), result.columnRange(x.columns, x.columns));
}

template <class T>
void combine(Field field, double factor, const std::vector<BlockOf<T>>& blocks, const View& coefficients, double keep,
             const ViewOf<T>& target) {
  const Dense parts = field == Field::complex ? sideBySideParts(coefficients) : Dense();
  const auto own = as<T>(field == Field::complex ? parts : coefficients);
  Strips(target.rows, productWork(own.rows, own.columns), stripRows).forEach([&](int firstRow, int rows) {
    DenseOf<T> buffer;
    const DenseOf<T> both(field == Field::complex ? std::min(stripRows, rows) : 0, own.columns);
    for (int top = firstRow; top < firstRow + rows; top += stripRows) {
      const ViewOf<T> strip = target.rowRange(top, std::min(stripRows, firstRow + rows - top));
      if (field == Field::real) {
        combineStrip<T>(factor, blocks, top, own, keep, strip, buffer);
      } else {
        combineStrip<T>(factor, blocks, top, own, 0, both.rowRange(0, strip.rows), buffer);
        addHalves<T>(both, keep != 0, strip);
      }
    }
  });
}

template Dense innerProducts(Field, const std::vector<BlockOf<float>>&, const ViewOf<float>&);
template Dense innerProducts(Field, const std::vector<Block>&, const View&);
template void combine(Field, double, const std::vector<BlockOf<float>>&, const View&, double, const ViewOf<float>&);
template void combine(Field, double, const std::vector<Block>&, const View&, double, const View&);

}  // namespace RFDDES
