// Dense blocks of vectors. They are row-major, so that the entries of all vectors in one row are adjacent and every
// sparse kernel vectorises across the vectors. The operations on a tall block run on all threads.
#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "support/Buffer.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {

/// A rectangle of a row-major array that it does not own. Functions name the ones they write to.
struct View {
  double* data = nullptr;
  int rows = 0;
  int columns = 0;
  int stride = 0;

  [[nodiscard]] double* row(int i) const { return data + static_cast<std::ptrdiff_t>(i) * stride; }
  double& operator()(int i, int j) const { return row(i)[j]; }
  [[nodiscard]] View rowRange(int first, int count) const { return {row(first), count, columns, stride}; }
  [[nodiscard]] View columnRange(int first, int count) const { return {data + first, rows, count, stride}; }
};

/// A View that owns its entries, which start uninitialised.
class Dense : public View {
 public:
  Dense() : Dense(0, 0) {}
  Dense(int rowCount, int columnCount)
      : View{nullptr, rowCount, columnCount, columnCount},
        storage_(static_cast<std::size_t>(rowCount) * static_cast<std::size_t>(columnCount)) {
    data = storage_.data();
  }

 private:
  Buffer<double> storage_;
};

Dense zeros(int rows, int columns);
Dense identity(int size);
Dense clone(const View& source);
Dense transposed(const View& source);
/// The listed rows or columns of `source`, in the order of the list.
Dense selectRows(const View& source, const std::vector<int>& rows);
Dense selectColumns(const View& source, const std::vector<int>& columns);
/// Row i of `source` is added to row rows[i] of `target`.
void addToRows(const View& source, const std::vector<int>& rows, const View& target);

void fill(const View& target, double value);
void copy(const View& source, const View& target);
void copyTransposed(const View& source, const View& target);
/// target += factor * source
void add(double factor, const View& source, const View& target);
void scale(const View& target, double factor);
void takeMagnitudes(const View& target);
void scaleRows(const View& target, const std::vector<double>& factors);
void scaleColumns(const View& target, const std::vector<double>& factors);
/// Adds to `sum` what addTerm(first, height, block) adds to a block like it for each strip, in the order of the strips.
void addOverStrips(const Strips& strips, const View& sum, const std::function<void(int, int, const View&)>& addTerm);
/// For each column j, the sum over the rows i of x(i, j) y(i, j), times weights[i] if there are weights.
std::vector<double> columnDots(const View& x, const View& y, const double* weights = nullptr);

/// Infinite if an entry is not a number.
double largestMagnitude(const View& block);

enum class Op : char { plain = 'N', transpose = 'T' };

/// c = alpha op(a) op(b) + beta c
void multiply(double alpha, const View& a, Op opA, const View& b, Op opB, double beta, const View& c);
/// a b
Dense product(const View& a, const View& b);
/// a' b
Dense innerProducts(const View& a, const View& b);
/// Adds a' b to the upper triangle of c, and to some entries below it.
void addUpperProducts(const View& a, const View& b, const View& c);
/// Sets the lower triangle to the mirror image of the upper one.
void mirrorUpper(const View& matrix);
/// a a'
Dense outerProducts(const View& a);

}  // namespace RFDDES
