#include "kernels/Dense.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Blas.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

/// Calls kernel(strips...) on the same rows of each of the blocks.
template <class Kernel, class... Views>
void byStrips(const Kernel& kernel, const View& block, const Views&... others) {
  Strips(block.rows, block.columns).forEach([&](int first, int height) {
    kernel(first, block.rowRange(first, height), others.rowRange(first, height)...);
  });
}

RFDDES_VECTORISED void fillStrip(const View& target, double value) {
  if (target.stride == target.columns) return std::fill(target.data, target.row(target.rows), value);
  for (int i = 0; i < target.rows; ++i) std::fill_n(target.row(i), target.columns, value);
}

RFDDES_VECTORISED void copyRows(const View& source, const View& target) {
  constexpr int line = 8;  // A call of memcpy for each row would cost more than a row of a block.
  for (int i = 0; i < source.rows; ++i) {
    int j = 0;
    for (; j + line <= source.columns; j += line) Simd<line>::at(&target(i, j)) = Simd<line>::at(&source(i, j));
    std::copy(source.row(i) + j, source.row(i) + source.columns, target.row(i) + j);
  }
}

void copyStrip(int /*first*/, const View& source, const View& target) {
  if (source.stride == source.columns && target.stride == source.columns) {
    std::copy_n(source.data, static_cast<std::size_t>(source.rows) * source.columns, target.data);
    return;
  }
  copyRows(source, target);
}

RFDDES_VECTORISED void addStrip(double factor, const View& source, const View& target) {
  for (int i = 0; i < source.rows; ++i) {
    for (int j = 0; j < source.columns; ++j) target(i, j) += factor * source(i, j);
  }
}

/// Row i is scaled by factors[i * step].
RFDDES_VECTORISED void scaleStripRows(const View& target, const double* factors, int step) {
  for (int i = 0; i < target.rows; ++i) {
    const double factor = factors[i * step];
    for (int j = 0; j < target.columns; ++j) target(i, j) *= factor;
  }
}

RFDDES_VECTORISED void scaleStripColumns(const View& target, const std::vector<double>& factors) {
  for (int i = 0; i < target.rows; ++i) {
    for (int j = 0; j < target.columns; ++j) target(i, j) *= factors[j];
  }
}

RFDDES_VECTORISED void addColumnDots(const View& x, const View& y, const double* weights, double* __restrict sums) {
  for (int i = 0; i < x.rows; ++i) {
    const double weight = weights != nullptr ? weights[i] : 1.0;
    for (int j = 0; j < x.columns; ++j) sums[j] += weight * x(i, j) * y(i, j);
  }
}

void multiplyOnThisThread(double alpha, const View& a, Op opA, const View& b, Op opB, double beta, const View& c) {
  // Read as column-major, each array is its transpose.
  gemm(static_cast<char>(opB), static_cast<char>(opA), c.columns, c.rows, opA == Op::plain ? a.columns : a.rows, alpha,
       b.data, b.stride, a.data, a.stride, beta, c.data, c.stride);
}

/// The rows of op(block).
View rowsOf(const View& block, Op op, int first, int count) {
  return op == Op::plain ? block.rowRange(first, count) : block.columnRange(first, count);
}

}  // namespace

Dense zeros(int rows, int columns) {
  Dense result(rows, columns);
  fill(result, 0);
  return result;
}

Dense identity(int size) {
  Dense result = zeros(size, size);
  for (int i = 0; i < size; ++i) result(i, i) = 1;
  return result;
}

Dense clone(const View& source) {
  Dense result(source.rows, source.columns);
  copy(source, result);
  return result;
}

Dense transposed(const View& source) {
  Dense result(source.columns, source.rows);
  copyTransposed(source, result);
  return result;
}

Dense selectRows(const View& source, const std::vector<int>& rows) {
  Dense result(length(rows), source.columns);
  byStrips(
      [&](int first, const View& strip) {
        for (int i = 0; i < strip.rows; ++i) std::copy_n(source.row(rows[first + i]), source.columns, strip.row(i));
      },
      result);
  return result;
}

Dense selectColumns(const View& source, const std::vector<int>& columns) {
  Dense result(source.rows, length(columns));
  byStrips(
      [&](int /*first*/, const View& to, const View& from) {
        for (int i = 0; i < to.rows; ++i) {
          for (int j = 0; j < to.columns; ++j) to(i, j) = from(i, columns[j]);
        }
      },
      result, source);
  return result;
}

RFDDES_VECTORISED void addToRows(const View& source, const std::vector<int>& rows, const View& target) {
  for (int i = 0; i < source.rows; ++i) {
    for (int j = 0; j < source.columns; ++j) target(rows[i], j) += source(i, j);
  }
}

void fill(const View& target, double value) {
  byStrips([&](int /*first*/, const View& strip) { fillStrip(strip, value); }, target);
}

void copy(const View& source, const View& target) {
  byStrips(copyStrip, source, target);
}

void copyTransposed(const View& source, const View& target) {
  constexpr int tile = 64;
  byStrips(
      [&](int top, const View& strip) {
        for (int first = 0; first < strip.rows; first += tile) {
          const int last = std::min(strip.rows, first + tile);
          for (int j = 0; j < strip.columns; ++j) {
            for (int i = first; i < last; ++i) target(j, top + i) = strip(i, j);
          }
        }
      },
      source);
}

void add(double factor, const View& source, const View& target) {
  byStrips([&](int /*first*/, const View& from, const View& to) { addStrip(factor, from, to); }, source, target);
}

void scale(const View& target, double factor) {
  byStrips([&](int /*first*/, const View& strip) { scaleStripRows(strip, &factor, 0); }, target);
}

void takeMagnitudes(const View& target) {
  for (int i = 0; i < target.rows; ++i) {
    std::transform(target.row(i), target.row(i) + target.columns, target.row(i), [](double x) { return std::abs(x); });
  }
}

void scaleRows(const View& target, const std::vector<double>& factors) {
  byStrips([&](int first, const View& strip) { scaleStripRows(strip, factors.data() + first, 1); }, target);
}

void scaleColumns(const View& target, const std::vector<double>& factors) {
  byStrips([&](int /*first*/, const View& strip) { scaleStripColumns(strip, factors); }, target);
}

void addOverStrips(const Strips& strips, const View& sum, const std::function<void(int, int, const View&)>& addTerm) {
  if (strips.count() == 1) return addTerm(0, strips.height(0), sum);
  std::vector<Dense> terms(strips.count());
  parallelFor("RFDDES::Dense::sum", strips.count(), [&](int strip) {
    terms[strip] = zeros(sum.rows, sum.columns);
    addTerm(strips.first(strip), strips.height(strip), terms[strip]);
  });
  for (const Dense& term : terms) add(1, term, sum);
}

std::vector<double> columnDots(const View& x, const View& y, const double* weights) {
  std::vector<double> sums(x.columns, 0.0);
  addOverStrips(Strips(x.rows, x.columns), {sums.data(), 1, x.columns, x.columns},
                [&](int first, int height, const View& sum) {
                  addColumnDots(x.rowRange(first, height), y.rowRange(first, height),
                                weights != nullptr ? weights + first : nullptr, sum.data);
                });
  return sums;
}

double largestMagnitude(const View& block) {
  double largest = 0;
  for (int i = 0; i < block.rows; ++i) {
    for (int j = 0; j < block.columns; ++j) {
      largest = std::isnan(block(i, j)) ? infinity : std::max(largest, std::abs(block(i, j)));
    }
  }
  return largest;
}

void multiply(double alpha, const View& a, Op opA, const View& b, Op opB, double beta, const View& c) {
  const int inner = opA == Op::plain ? a.columns : a.rows;
  if (c.rows == 0 || c.columns == 0) return;
  if (inner == 0) return beta == 0 ? fill(c, 0) : scale(c, beta);
  constexpr int shortestSum = 768;
  if (inner > std::max(2 * shortestSum, 4 * c.rows) && !inParallelFor()) {
    beta == 0 ? fill(c, 0) : scale(c, beta);
    const Op across = opA == Op::plain ? Op::transpose : Op::plain;
    return addOverStrips(Strips(inner, productWork(c.rows, c.columns), shortestSum), c,
                         [&](int first, int height, const View& sum) {
                           multiplyOnThisThread(alpha, rowsOf(a, across, first, height), opA,
                                                rowsOf(b, opB, first, height), opB, 1, sum);
                         });
  }
  constexpr int lowestStrip = 192;  // Each strip reads all of b.
  Strips(c.rows, productWork(inner, c.columns), lowestStrip).forEach([&](int first, int height) {
    multiplyOnThisThread(alpha, rowsOf(a, opA, first, height), opA, b, opB, beta, c.rowRange(first, height));
  });
}

Dense product(const View& a, const View& b) {
  Dense result(a.rows, b.columns);
  multiply(1, a, Op::plain, b, Op::plain, 0, result);
  return result;
}

Dense innerProducts(const View& a, const View& b) {
  Dense result(a.columns, b.columns);
  multiply(1, a, Op::transpose, b, Op::plain, 0, result);
  return result;
}

void addUpperProducts(const View& a, const View& b, const View& c) {
  constexpr int band = 192;  // As high as a BLAS needs for its full speed.
  parallelFor("RFDDES::Dense::upper", (c.rows + band - 1) / band, [&](int k) {
    const int top = k * band;
    const int height = std::min(int{band}, c.rows - top);
    multiply(1, a.columnRange(top, height), Op::transpose, b.columnRange(top, c.columns - top), Op::plain, 1,
             c.rowRange(top, height).columnRange(top, c.columns - top));
  });
}

void mirrorUpper(const View& matrix) {
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < i; ++j) matrix(i, j) = matrix(j, i);
  }
}

Dense outerProducts(const View& a) {
  Dense result(a.rows, a.rows);
  multiply(1, a, Op::plain, a, Op::transpose, 0, result);
  return result;
}

}  // namespace RFDDES
