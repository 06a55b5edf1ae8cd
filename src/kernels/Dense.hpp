// Dense blocks of vectors. They are row-major, so that the entries of all vectors in one row are adjacent and every
// sparse kernel vectorises across the vectors. The operations on a tall block run on all threads.
//
// Long vectors are of float or double. Their inner products, and the coefficients that combine them, are of double.
#pragma once

#include <cstddef>
#include <functional>
#include <type_traits>
#include <utility>
#include <vector>

#include "support/Buffer.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {

/// A rectangle of a row-major array that it does not own. Functions name the ones they write to.
template <class T>
struct ViewOf {
  T* data = nullptr;
  int rows = 0;
  int columns = 0;
  int stride = 0;

  [[nodiscard]] T* row(int i) const { return data + static_cast<std::ptrdiff_t>(i) * stride; }
  T& operator()(int i, int j) const { return row(i)[j]; }
  [[nodiscard]] ViewOf rowRange(int first, int count) const { return {row(first), count, columns, stride}; }
  [[nodiscard]] ViewOf columnRange(int first, int count) const { return {data + first, rows, count, stride}; }
};

/// A view that owns its entries, which start uninitialised.
template <class T>
class DenseOf : public ViewOf<T> {
 public:
  DenseOf() : DenseOf(0, 0) {}
  DenseOf(int rowCount, int columnCount)
      : ViewOf<T>{nullptr, rowCount, columnCount, columnCount},
        storage_(static_cast<std::size_t>(rowCount) * static_cast<std::size_t>(columnCount)) {
    this->data = storage_.data();
  }

 private:
  Buffer<T> storage_;
};

using View = ViewOf<double>;
using Dense = DenseOf<double>;

template <class T = double>
void fill(const ViewOf<T>& target, double value);
template <class S = double, class T = double>
void copy(const ViewOf<S>& source, const ViewOf<T>& target);
void copyTransposed(const View& source, const View& target);

template <class T = double>
DenseOf<T> zeros(int rows, int columns) {
  DenseOf<T> result(rows, columns);
  fill(result, 0);
  return result;
}

Dense identity(int size);

template <class T = double>
DenseOf<T> clone(const ViewOf<T>& source) {
  DenseOf<T> result(source.rows, source.columns);
  copy(source, result);
  return result;
}

/// The block itself if it has the type T, or else a copy in that.
template <class T, class S>
auto as(const ViewOf<S>& source) {
  if constexpr (std::is_same_v<S, T>) {
    return source;
  } else {
    DenseOf<T> result(source.rows, source.columns);
    copy(source, result);
    return result;
  }
}

Dense transposed(const View& source);
/// The listed rows or columns of `source`, in the order of the list.
template <class T = double>
void copyRows(const ViewOf<T>& source, const std::vector<int>& rows, const ViewOf<T>& target);
template <class T = double>
DenseOf<T> selectRows(const ViewOf<T>& source, const std::vector<int>& rows) {
  DenseOf<T> result(static_cast<int>(rows.size()), source.columns);
  copyRows(source, rows, result);
  return result;
}

template <class T = double>
DenseOf<T> selectColumns(const ViewOf<T>& source, const std::vector<int>& columns);
/// Row i of `source` is added to row rows[i] of `target`.
template <class T = double>
void addToRows(const ViewOf<T>& source, const std::vector<int>& rows, const ViewOf<T>& target);

/// target += factor * source
template <class S = double, class T = double>
void add(double factor, const ViewOf<S>& source, const ViewOf<T>& target);
template <class T = double>
void scale(const ViewOf<T>& target, double factor);
void takeMagnitudes(const View& target);
template <class T = double>
void scaleRows(const ViewOf<T>& target, const std::vector<double>& factors);
template <class T = double>
void scaleColumns(const ViewOf<T>& target, const std::vector<double>& factors);

/// Adds to `sum` what addTerm(first, height, block) adds to a block like it for each strip, in the order of the strips.
void addOverStrips(const Strips& strips, const View& sum, const std::function<void(int, int, const View&)>& addTerm);
/// For each column j, the sum over the rows i of x(i, j) y(i, j), times weights[i] if there are weights.
template <class T = double>
std::vector<double> columnDots(const ViewOf<T>& x, const ViewOf<T>& y, const double* weights = nullptr);
/// Infinite if an entry is not a number.
double largestMagnitude(const View& block);

enum class Op : char { plain = 'N', transpose = 'T' };

/// c = alpha op(a) op(b) + beta c
template <class T = double>
void multiply(double alpha, const ViewOf<T>& a, Op opA, const ViewOf<T>& b, Op opB, double beta, const ViewOf<T>& c);

/// a b
template <class T = double>
DenseOf<T> product(const ViewOf<T>& a, const View& b) {
  DenseOf<T> result(a.rows, b.columns);
  multiply<T>(1, a, Op::plain, as<T>(b), Op::plain, 0, result);
  return result;
}

/// sum += a' b. Single precision adds up some hundred rows at a time, so that long sums lose no more than short ones.
template <class T = double>
void addInnerProducts(const ViewOf<T>& a, const ViewOf<T>& b, const View& sum);

/// a' b
template <class T = double>
Dense innerProducts(const ViewOf<T>& a, const ViewOf<T>& b) {
  Dense result = zeros(a.columns, b.columns);
  addInnerProducts(a, b, result);
  return result;
}

/// Adds a' b to the upper triangle of c, and to some entries below it.
void addUpperProducts(const View& a, const View& b, const View& c);
/// Sets the lower triangle to the mirror image of the upper one.
void mirrorUpper(const View& matrix);
/// a a'
Dense outerProducts(const View& a);

}  // namespace RFDDES
