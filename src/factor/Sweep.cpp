#include "factor/Sweep.hpp"

#include <algorithm>

#include "support/Numbers.hpp"
#include "support/Work.hpp"

namespace RFDDES {
namespace {

using Index = std::ptrdiff_t;

/// Sweeps over a strip of Count registers per row. For complex T, half of them hold imaginary parts.
template <class T, int Lanes, int Count>
struct StripSweep {
  using S = Simd<Lanes>;
  static constexpr int half = Count / 2;
  /// Rows per tile: as many as leave their sums in registers.
  static constexpr int tall = Lanes == 8 ? 6 : Count == 4 ? 2 : 4;
  /// Pivots per step, so that their rows stay in the first-level cache.
  static constexpr int step = 48;

  double* eliminated;
  double* kept;
  Index eliminatedStride;
  Index keptStride;
  int eliminatedRows;
  bool skipsKept;
  int imaginary;  ///< From the real part of an entry to its imaginary part.

  [[nodiscard]] RFDDES_INLINE double* row(int i) const {
    return i < eliminatedRows ? eliminated + i * eliminatedStride : kept + (i - eliminatedRows) * keptStride;
  }
  [[nodiscard]] RFDDES_INLINE int place(int v) const {
    return isComplex<T> && v >= half ? imaginary + (v - half) * Lanes : v * Lanes;
  }

  /// x[targets[r]] -= sum over k of a[r * rowStep + k * innerStep] x[sources[k]], for r < Rows.
  template <int Rows>
  RFDDES_INLINE void tile(const int* targets, const int* sources, int inner, const T* a, Index rowStep,
                          Index innerStep) const {
    typename S::Vector sums[Rows][Count];  // NOLINT(modernize-avoid-c-arrays): keeps the vector attribute.
#pragma GCC unroll 8
    for (int r = 0; r < Rows; ++r) {
      const double* target = row(targets[r]);
#pragma GCC unroll 4
      for (int v = 0; v < Count; ++v) sums[r][v] = S::at(target + place(v));
    }
    for (int k = 0; k < inner; ++k) {
      const double* source = row(sources[k]);
      // The next tiles' part of L, which comes in too many short pieces for the processor to foresee.
      if (Rows > 2) __builtin_prefetch(rowStep == 1 ? a + k * innerStep + 3 * Rows : a + (Rows + k % 8) * rowStep + k);
#pragma GCC unroll 8
      for (int r = 0; r < Rows; ++r) {
        const T entry = a[r * rowStep + k * innerStep];
#pragma GCC unroll 4
        for (int v = 0; v < Count; ++v) {
          sums[r][v] -= std::real(entry) * S::at(source + place(v));
          if constexpr (isComplex<T>) {
            if (v < half) sums[r][v] += entry.imag() * S::at(source + place(v + half));
            if (v >= half) sums[r][v] -= entry.imag() * S::at(source + place(v - half));
          }
        }
      }
    }
#pragma GCC unroll 8
    for (int r = 0; r < Rows; ++r) {
      double* target = row(targets[r]);
#pragma GCC unroll 4
      for (int v = 0; v < Count; ++v) S::at(target + place(v)) = sums[r][v];
    }
  }

  RFDDES_INLINE void tiles(const int* targets, int count, const int* sources, int inner, const T* a, Index rowStep,
                           Index innerStep) const {
    int r = 0;
    for (; r + tall <= count; r += tall) tile<tall>(targets + r, sources, inner, a + r * rowStep, rowStep, innerStep);
    for (; r + 2 <= count; r += 2) tile<2>(targets + r, sources, inner, a + r * rowStep, rowStep, innerStep);
    if (r < count) tile<1>(targets + r, sources, inner, a + r * rowStep, rowStep, innerStep);
  }

  RFDDES_INLINE void scaleRow(int i, T factor) const {
    double* x = row(i);
    if constexpr (isComplex<T>) {
      for (int v = 0; v < half; ++v) {
        const typename S::Vector real = S::at(x + place(v));
        const typename S::Vector imag = S::at(x + place(v + half));
        S::at(x + place(v)) = factor.real() * real - factor.imag() * imag;
        S::at(x + place(v + half)) = factor.real() * imag + factor.imag() * real;
      }
    } else {
      for (int v = 0; v < Count; ++v) S::at(x + place(v)) *= factor;
    }
  }

  RFDDES_INLINE void forward(const Front& front, const int* rows, const T* lower) const {
    const Index size = front.size;
    for (int first = 0; first < front.pivots; first += step) {
      const int last = std::min(front.pivots, first + step);
      const T* columns = lower + first * size;
      for (int i = first + 1; i < last; ++i) tile<1>(rows + i, rows + first, i - first, columns + i, 1, size);
      tiles(rows + last, (skipsKept ? front.inner : front.size) - last, rows + first, last - first, columns + last, 1,
            size);
    }
  }

  RFDDES_INLINE void backward(const Front& front, const int* rows, const T* lower) const {
    const Index size = front.size;
    for (int last = front.pivots; last > 0; last -= step) {
      const int first = std::max(0, last - step);
      for (int i = first; i < last; ++i) scaleRow(rows[i], lower[i * (size + 1)]);
      const int end = skipsKept ? front.inner : front.size;
      for (int from = last; from < end; from += 2 * step) {
        const int inner = std::min(2 * step, end - from);
        tiles(rows + first, last - first, rows + from, inner, lower + first * size + from, size, 1);
      }
      for (int i = last - 2; i >= first; --i) {
        tile<1>(rows + i, rows + i + 1, last - i - 1, lower + i * (size + 1) + 1, size, 1);
      }
    }
  }
};

/// The columns are a whole number of registers, in each half if T is complex.
template <class T>
struct Sweep {
  const FrontTree& tree;
  const T* factor;
  Direction direction;
  View eliminated;
  View kept;
  int firstColumn;
  int endColumn;

  template <int Lanes, int Count>
  RFDDES_INLINE void strips(int& column) const {
    constexpr int parts = isComplex<T> ? 2 : 1;
    const int columns = eliminated.columns / parts;
    for (; column + Lanes * Count / parts <= endColumn; column += Lanes * Count / parts) {
      const StripSweep<T, Lanes, Count> strip{eliminated.data + column,
                                              kept.data + column,
                                              eliminated.stride,
                                              kept.stride,
                                              eliminated.rows,
                                              kept.rows == 0,
                                              columns};
      const std::vector<Front>& fronts = tree.fronts();
      if (direction == Direction::forward) {
        for (const Front& front : fronts) strip.forward(front, tree.rows(front), factor + front.factor);
      } else {
        for (auto f = fronts.rbegin(); f != fronts.rend(); ++f) strip.backward(*f, tree.rows(*f), factor + f->factor);
      }
    }
  }

  template <int Lanes>
  RFDDES_INLINE void run() const {
    int column = firstColumn;
    strips<Lanes, 4>(column);
    if constexpr (!isComplex<T> && Lanes == 8) strips<Lanes, 3>(column);
    strips<Lanes, 2>(column);
    if constexpr (!isComplex<T>) strips<Lanes, 1>(column);
  }
};

/// Columns do not touch each other, so threads can share them out without changing any result.
template <class T>
void sweepColumns(const FrontTree& tree, const T* factor, Direction direction, const View& eliminated, const View& kept,
                  int lanes) {
  constexpr double leastFlops = 1e5;
  const int registers = eliminated.columns / (isComplex<T> ? 2 : 1) / lanes;
  const int shares = inParallelFor() || tree.sweepFlops() < leastFlops ? 1 : std::min(threadCount(), registers);
  parallelFor("RFDDES::Factor::sweep", shares, [&](int share) {
    const auto start = [&](int k) { return lanes * (registers * k / shares); };
    runVectorised(Sweep<T>{tree, factor, direction, eliminated, kept, start(share), start(share + 1)}, lanes);
  });
}

}  // namespace

template <class T>
void sweep(const FrontTree& tree, const T* factor, Direction direction, const View& eliminated, const View& kept,
           int lanes) {
  constexpr int parts = isComplex<T> ? 2 : 1;
  const int width = eliminated.columns / parts;
  if (eliminated.rows == 0) return;
  countFlops(tree.sweepFlops() * width * parts * parts);
  if (width % lanes == 0) return sweepColumns(tree, factor, direction, eliminated, kept, lanes);

  const int padded = (width + lanes - 1) / lanes * lanes;
  const Dense work = zeros(eliminated.rows + kept.rows, parts * padded);
  const View head = work.rowRange(0, eliminated.rows);
  const View tail = work.rowRange(eliminated.rows, kept.rows);
  for (int part = 0; part < parts; ++part) {
    copy(eliminated.columnRange(part * width, width), head.columnRange(part * padded, width));
    copy(kept.columnRange(part * width, width), tail.columnRange(part * padded, width));
  }
  sweepColumns(tree, factor, direction, head, tail, lanes);
  for (int part = 0; part < parts; ++part) {
    copy(head.columnRange(part * padded, width), eliminated.columnRange(part * width, width));
    copy(tail.columnRange(part * padded, width), kept.columnRange(part * width, width));
  }
}

template void sweep(const FrontTree&, const double*, Direction, const View&, const View&, int);
template void sweep(const FrontTree&, const Complex*, Direction, const View&, const View&, int);

}  // namespace RFDDES
