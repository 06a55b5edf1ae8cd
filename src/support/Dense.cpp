#include "support/Dense.hpp"

#include <algorithm>
#include <cmath>

#include "support/Blas.hpp"
#include "support/Numbers.hpp"
#include "support/Simd.hpp"

namespace RFDDES {

Dense zeros(int rows, int columns) {
  Dense result(rows, columns);
  std::fill_n(result.data, static_cast<std::size_t>(rows) * columns, 0.0);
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
  for (int i = 0; i < result.rows; ++i) std::copy_n(source.row(rows[i]), source.columns, result.row(i));
  return result;
}

Dense selectColumns(const View& source, const std::vector<int>& columns) {
  Dense result(source.rows, length(columns));
  for (int i = 0; i < result.rows; ++i) {
    for (int j = 0; j < result.columns; ++j) result(i, j) = source(i, columns[j]);
  }
  return result;
}

RFDDES_VECTORISED void addToRows(const View& source, const std::vector<int>& rows, const View& target) {
  for (int i = 0; i < source.rows; ++i) {
    for (int j = 0; j < source.columns; ++j) target(rows[i], j) += source(i, j);
  }
}

RFDDES_VECTORISED void fill(const View& target, double value) {
  for (int i = 0; i < target.rows; ++i) std::fill_n(target.row(i), target.columns, value);
}

void copy(const View& source, const View& target) {
  if (source.stride == source.columns && target.stride == source.columns) {
    std::copy_n(source.data, static_cast<std::size_t>(source.rows) * source.columns, target.data);
    return;
  }
  for (int i = 0; i < source.rows; ++i) std::copy_n(source.row(i), source.columns, target.row(i));
}

void copyTransposed(const View& source, const View& target) {
  constexpr int tile = 64;
  for (int first = 0; first < source.rows; first += tile) {
    const int last = std::min(source.rows, first + tile);
    for (int j = 0; j < source.columns; ++j) {
      for (int i = first; i < last; ++i) target(j, i) = source(i, j);
    }
  }
}

RFDDES_VECTORISED void add(double factor, const View& source, const View& target) {
  for (int i = 0; i < source.rows; ++i) {
    for (int j = 0; j < source.columns; ++j) target(i, j) += factor * source(i, j);
  }
}

RFDDES_VECTORISED void scale(const View& target, double factor) {
  for (int i = 0; i < target.rows; ++i) {
    for (int j = 0; j < target.columns; ++j) target(i, j) *= factor;
  }
}

RFDDES_VECTORISED void scaleRows(const View& target, const std::vector<double>& factors) {
  for (int i = 0; i < target.rows; ++i) {
    const double factor = factors[i];
    for (int j = 0; j < target.columns; ++j) target(i, j) *= factor;
  }
}

RFDDES_VECTORISED void scaleColumns(const View& target, const std::vector<double>& factors) {
  for (int i = 0; i < target.rows; ++i) {
    for (int j = 0; j < target.columns; ++j) target(i, j) *= factors[j];
  }
}

RFDDES_VECTORISED static void addColumnDots(const View& x, const View& y, const double* weights,
                                            double* __restrict sums) {
  for (int i = 0; i < x.rows; ++i) {
    const double weight = weights != nullptr ? weights[i] : 1.0;
    for (int j = 0; j < x.columns; ++j) sums[j] += weight * x(i, j) * y(i, j);
  }
}

std::vector<double> columnDots(const View& x, const View& y, const double* weights) {
  std::vector<double> sums(x.columns, 0.0);
  addColumnDots(x, y, weights, sums.data());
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
  // Read as column-major, each array is its transpose.
  gemm(static_cast<char>(opB), static_cast<char>(opA), c.columns, c.rows, inner, alpha, b.data, b.stride, a.data,
       a.stride, beta, c.data, c.stride);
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

Dense outerProducts(const View& a) {
  Dense result(a.rows, a.rows);
  multiply(1, a, Op::plain, a, Op::transpose, 0, result);
  return result;
}

}  // namespace RFDDES
