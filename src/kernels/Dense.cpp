#include "kernels/Dense.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Blas.hpp"
#include "support/Cutting.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"
#include "support/Simd.hpp"
#include "support/Underflow.hpp"

namespace RFDDES {
namespace {

/// Calls kernel(strips...) on the same rows of each of the blocks.
template <class Kernel, class T, class... Views>
void byStrips(const Kernel& kernel, const ViewOf<T>& block, const Views&... others) {
  Strips(block.rows, block.columns).forEach([&](int first, int height) {
    const FlushSubnormals<T> flush;
    kernel(first, block.rowRange(first, height), others.rowRange(first, height)...);
  });
}

/// Calls entry(to, from) on the same entries of two blocks. It takes a row in whole registers, since a loop that the
/// compiler vectorises costs more to enter than a row of a block takes.
template <class S, class T, class Entry>
struct EntryWise {
  ViewOf<S> source;
  ViewOf<T> target;
  Entry entry;
  const int* rows = nullptr;  ///< Of the source, for each row of the target.

  template <int Lanes>
  RFDDES_INLINE void registers(const S* from, T* to, std::ptrdiff_t count, std::ptrdiff_t& j) const {
    using Vector = typename Simd<Lanes, T>::Vector;
    for (; j + Lanes <= count; j += Lanes) {
      Vector sum = Simd<Lanes, T>::at(to + j);
      const Vector term = __builtin_convertvector(Simd<Lanes, S>::at(from + j), Vector);
      entry(sum, term);
      Simd<Lanes, T>::at(to + j) = sum;
    }
  }

  template <int Doubles>
  RFDDES_INLINE void run() const {
    const EntryWise local = *this;  // The stores cannot alias a copy.
    const bool isFlat = rows == nullptr && source.stride == source.columns && target.stride == source.columns;
    const std::ptrdiff_t count = isFlat ? std::ptrdiff_t{source.rows} * source.columns : source.columns;
    const int height = isFlat ? 1 : rows != nullptr ? target.rows : source.rows;
    for (int i = 0; i < height; ++i) {
      const S* from = local.source.row(local.rows != nullptr ? local.rows[i] : i);
      std::ptrdiff_t j = 0;
      local.template registers<lanesOf<std::common_type_t<S, T>>(Doubles)>(from, local.target.row(i), count, j);
      local.template registers<1>(from, local.target.row(i), count, j);
    }
  }
};

struct Assign {
  template <class Vector>
  RFDDES_INLINE void operator()(Vector& to, const Vector& from) const {
    to = from;
  }
};

template <class T>
struct AddMultiple {
  T factor;

  template <class Vector>
  RFDDES_INLINE void operator()(Vector& to, const Vector& from) const {
    to += factor * from;
  }
};

template <class T>
struct AssignMultiple {
  T factor;

  template <class Vector>
  RFDDES_INLINE void operator()(Vector& to, const Vector& from) const {
    to = factor * from;
  }
};

template <class S, class T, class Entry>
void forEachEntry(const ViewOf<S>& source, const ViewOf<T>& target, const Entry& entry) {
  byStrips(
      [&](int /*first*/, const ViewOf<S>& from, const ViewOf<T>& to) {
        const FlushSubnormals<T> flush;
        runVectorised(EntryWise<S, T, Entry>{from, to, entry});
      },
      source, target);
}

template <class T>
RFDDES_VECTORISED void fillStrip(const ViewOf<T>& target, T value) {
  if (target.stride == target.columns) return std::fill(target.data, target.row(target.rows), value);
  for (int i = 0; i < target.rows; ++i) std::fill_n(target.row(i), target.columns, value);
}

template <class T>
RFDDES_VECTORISED void scaleStripRows(const ViewOf<T>& target, const double* factors) {
  for (int i = 0; i < target.rows; ++i) {
    const auto factor = static_cast<T>(factors[i]);
    for (int j = 0; j < target.columns; ++j) target(i, j) *= factor;
  }
}

template <class T>
RFDDES_VECTORISED void scaleStripColumns(const ViewOf<T>& target, const std::vector<T>& factors) {
  for (int i = 0; i < target.rows; ++i) {
    for (int j = 0; j < target.columns; ++j) target(i, j) *= factors[j];
  }
}

template <class T>
RFDDES_VECTORISED void addColumnDots(const ViewOf<T>& x, const ViewOf<T>& y, const double* weights,
                                     double* __restrict sums) {
  for (int i = 0; i < x.rows; ++i) {
    const double weight = weights != nullptr ? weights[i] : 1.0;
    for (int j = 0; j < x.columns; ++j) sums[j] += weight * x(i, j) * y(i, j);
  }
}

template <class T>
RFDDES_VECTORISED void addToListedRows(const ViewOf<T>& source, const int* rows, const ViewOf<T>& target) {
  for (int i = 0; i < source.rows; ++i) {
    RFDDES_INDEPENDENT
    for (int j = 0; j < source.columns; ++j) target(rows[i], j) += source(i, j);
  }
}

template <class T>
void multiplyOnThisThread(double alpha, const ViewOf<T>& a, Op opA, const ViewOf<T>& b, Op opB, double beta,
                          const ViewOf<T>& c) {
  // Read as column-major, each array is its transpose.
  gemm(static_cast<char>(opB), static_cast<char>(opA), c.columns, c.rows, opA == Op::plain ? a.columns : a.rows, alpha,
       b.data, b.stride, a.data, a.stride, beta, c.data, c.stride);
}

/// The rows of op(block).
template <class T>
ViewOf<T> rowsOf(const ViewOf<T>& block, Op op, int first, int count) {
  return op == Op::plain ? block.rowRange(first, count) : block.columnRange(first, count);
}

/// The rows of a long sum that a thread takes at least.
constexpr int shortestSum = 768;

}  // namespace

Dense identity(int size) {
  Dense result = zeros(size, size);
  for (int i = 0; i < size; ++i) result(i, i) = 1;
  return result;
}

Dense transposed(const View& source) {
  Dense result(source.columns, source.rows);
  copyTransposed(source, result);
  return result;
}

template <class T>
void copyRows(const ViewOf<T>& source, const std::vector<int>& rows, const ViewOf<T>& target) {
  if (rows.empty()) return;
  byStrips(
      [&](int first, const ViewOf<T>& strip) {
        runVectorised(EntryWise<T, T, Assign>{source, strip.columnRange(0, source.columns), {}, rows.data() + first});
      },
      target.rowRange(0, length(rows)));
}

template <class T>
DenseOf<T> selectColumns(const ViewOf<T>& source, const std::vector<int>& columns) {
  DenseOf<T> result(source.rows, length(columns));
  byStrips(
      [&](int /*first*/, const ViewOf<T>& to, const ViewOf<T>& from) {
        for (int i = 0; i < to.rows; ++i) {
          for (int j = 0; j < to.columns; ++j) to(i, j) = from(i, columns[j]);
        }
      },
      result, source);
  return result;
}

template <class T>
void addToRows(const ViewOf<T>& source, const std::vector<int>& rows, const ViewOf<T>& target) {
  addToListedRows(source, rows.data(), target);
}

template <class T>
void fill(const ViewOf<T>& target, double value) {
  byStrips([&](int /*first*/, const ViewOf<T>& strip) { fillStrip(strip, static_cast<T>(value)); }, target);
}

template <class S, class T>
void copy(const ViewOf<S>& source, const ViewOf<T>& target) {
  forEachEntry(source, target, Assign());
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

template <class S, class T>
void add(double factor, const ViewOf<S>& source, const ViewOf<T>& target) {
  forEachEntry(source, target, AddMultiple<T>{static_cast<T>(factor)});
}

template <class T>
void scale(const ViewOf<T>& target, double factor) {
  forEachEntry(target, target, AssignMultiple<T>{static_cast<T>(factor)});
}

void takeMagnitudes(const View& target) {
  for (int i = 0; i < target.rows; ++i) {
    std::transform(target.row(i), target.row(i) + target.columns, target.row(i), [](double x) { return std::abs(x); });
  }
}

template <class T>
void scaleRows(const ViewOf<T>& target, const std::vector<double>& factors) {
  byStrips([&](int first, const ViewOf<T>& strip) { scaleStripRows(strip, factors.data() + first); }, target);
}

template <class T>
void scaleColumns(const ViewOf<T>& target, const std::vector<double>& factors) {
  const std::vector<T> own(factors.begin(), factors.end());
  byStrips([&](int /*first*/, const ViewOf<T>& strip) { scaleStripColumns(strip, own); }, target);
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

template <class T>
std::vector<double> columnDots(const ViewOf<T>& x, const ViewOf<T>& y, const double* weights) {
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

template <class T>
void multiply(double alpha, const ViewOf<T>& a, Op opA, const ViewOf<T>& b, Op opB, double beta, const ViewOf<T>& c) {
  const int inner = opA == Op::plain ? a.columns : a.rows;
  if (c.rows == 0 || c.columns == 0) return;
  if (inner == 0) return beta == 0 ? fill(c, 0) : scale(c, beta);
  if constexpr (!isSingle<T>) {
    if (inner > std::max(2 * shortestSum, 4 * c.rows) && sumsAreCut()) {
      beta == 0 ? fill(c, 0) : scale(c, beta);
      const Op across = opA == Op::plain ? Op::transpose : Op::plain;
      return addOverStrips(Strips(inner, productWork(c.rows, c.columns), shortestSum), c,
                           [&](int first, int height, const View& sum) {
                             multiplyOnThisThread(alpha, rowsOf(a, across, first, height), opA,
                                                  rowsOf(b, opB, first, height), opB, 1, sum);
                           });
    }
  }
  constexpr int lowestStrip = 192;  // Each strip reads all of b.
  Strips(c.rows, productWork(inner, c.columns), lowestStrip).forEach([&](int first, int height) {
    multiplyOnThisThread(alpha, rowsOf(a, opA, first, height), opA, b, opB, beta, c.rowRange(first, height));
  });
}

template <class T>
void addInnerProducts(const ViewOf<T>& a, const ViewOf<T>& b, const View& sum) {
  if constexpr (isSingle<T>) {
    const Strips strips(a.rows, productWork(sum.rows, sum.columns), shortestSum);
    addOverStrips(strips, sum, [&](int first, int height, const View& part) {
      const DenseOf<T> term(sum.rows, sum.columns);
      for (int top = first; top < first + height; top += shortestSum) {
        const int rows = std::min(shortestSum, first + height - top);
        multiply(1, a.rowRange(top, rows), Op::transpose, b.rowRange(top, rows), Op::plain, 0, term);
        add(1, term, part);
      }
    });
  } else {
    multiply(1, a, Op::transpose, b, Op::plain, 1, sum);
  }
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

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define RFDDES_INSTANTIATE(T)                                                                           \
  template void copyRows(const ViewOf<T>&, const std::vector<int>&, const ViewOf<T>&);                  \
  template DenseOf<T> selectColumns(const ViewOf<T>&, const std::vector<int>&);                         \
  template void addToRows(const ViewOf<T>&, const std::vector<int>&, const ViewOf<T>&);                 \
  template void fill(const ViewOf<T>&, double);                                                         \
  template void copy(const ViewOf<T>&, const View&);                                                    \
  template void copy(const ViewOf<T>&, const ViewOf<float>&);                                           \
  template void add(double, const ViewOf<T>&, const View&);                                             \
  template void add(double, const ViewOf<T>&, const ViewOf<float>&);                                    \
  template void scale(const ViewOf<T>&, double);                                                        \
  template void scaleRows(const ViewOf<T>&, const std::vector<double>&);                                \
  template void scaleColumns(const ViewOf<T>&, const std::vector<double>&);                             \
  template std::vector<double> columnDots(const ViewOf<T>&, const ViewOf<T>&, const double*);           \
  template void multiply(double, const ViewOf<T>&, Op, const ViewOf<T>&, Op, double, const ViewOf<T>&); \
  template void addInnerProducts(const ViewOf<T>&, const ViewOf<T>&, const View&);
// NOLINTEND(bugprone-macro-parentheses)
RFDDES_INSTANTIATE(float)
RFDDES_INSTANTIATE(double)
#undef RFDDES_INSTANTIATE

}  // namespace RFDDES
