#include "ldlt/Sweep.hpp"

#include <algorithm>

#include "support/Numbers.hpp"
#include "support/Underflow.hpp"
#include "support/Work.hpp"
#include "symbolic/Slabs.hpp"

namespace RFDDES {
namespace {

using Index = std::ptrdiff_t;

/// The right-hand sides from one column on.
template <class Real>
struct Rows {
  Real* eliminated;
  Real* kept;
  Index eliminatedStride;
  Index keptStride;
  int eliminatedRows;
  int imaginary;  ///< From the real part of an entry to its imaginary part.

  [[nodiscard]] RFDDES_INLINE Real* operator[](int i) const {
    return i < eliminatedRows ? eliminated + i * eliminatedStride : kept + (i - eliminatedRows) * keptStride;
  }
};

template <class T>
struct Panel {
  const T* slabs;
  const int* rows;  ///< Its pivots, which are consecutive, and then the later unknowns.
  int width;
  int below;
  int used;  ///< The later unknowns that the sweep takes.
};

/// Applies one slab to a strip of Count registers per row. For complex T, half of them hold imaginary parts. The rows
/// of the slab stay in registers, and the pivots go by in the order of memory, ascending or descending.
template <class T, int Lanes, int Count, int Height>
struct SlabSweep {
  using Real = RealOf<T>;
  using S = Simd<Lanes, Real>;
  using Row = typename S::Vector[Count];  // NOLINT(modernize-avoid-c-arrays): keeps the vector attribute.
  static constexpr int half = Count / 2;
  static constexpr int ahead = 3072 / sizeof(T);  ///< How far to prefetch: about the latency of memory.

  const Rows<Real>& x;
  Row held[Height];  // NOLINT(modernize-avoid-c-arrays)

  [[nodiscard]] RFDDES_INLINE int place(int v) const {
    return isComplex<T> && v >= half ? x.imaginary + (v - half) * Lanes : v * Lanes;
  }

  RFDDES_INLINE void load(const Real* source, Row& row) const {
#pragma GCC unroll 4
    for (int v = 0; v < Count; ++v) row[v] = S::at(source + place(v));
  }

  RFDDES_INLINE void store(const Row& row, Real* target) const {
#pragma GCC unroll 4
    for (int v = 0; v < Count; ++v) S::at(target + place(v)) = row[v];
  }

  static RFDDES_INLINE void subtract(T entry, const Row& source, Row& target) {
#pragma GCC unroll 4
    for (int v = 0; v < Count; ++v) {
      target[v] -= std::real(entry) * source[v];
      if constexpr (isComplex<T>) {
        if (v < half) target[v] += entry.imag() * source[v + half];
        if (v >= half) target[v] -= entry.imag() * source[v - half];
      }
    }
  }

  /// The slab has `columns` before any diagonal block, and `stride` rows of which the first Height count.
  template <Direction Way, bool OnDiagonal>
  RFDDES_INLINE void run(const T* slab, int stride, int columns, const int* rows, Real* pivots) {
    const Index step = x.eliminatedStride;
    const T* block = slab + columns * stride;
#pragma GCC unroll 6
    for (int r = 0; r < Height; ++r) load(x[rows[r]], held[r]);

    if constexpr (Way == Direction::forward) {
      for (const T* entries = slab; entries != block; entries += stride, pivots += step) {
        __builtin_prefetch(entries + ahead);
        Row pivot;
        load(pivots, pivot);
#pragma GCC unroll 6
        for (int r = 0; r < Height; ++r) subtract(entries[r], pivot, held[r]);
      }
    }
    if constexpr (OnDiagonal) {
#pragma GCC unroll 6
      for (int k = 0; k < Height; ++k) {
#pragma GCC unroll 6
        for (int r = k + 1; r < Height; ++r) {
          if (Way == Direction::forward) subtract(block[k * Height + r], held[k], held[r]);
          const int upper = Height - 1 - r;
          const int lower = Height - 1 - k;
          if (Way == Direction::backward) subtract(block[upper * Height + lower], held[lower], held[upper]);
        }
      }
    }
    if constexpr (OnDiagonal || Way == Direction::forward) {
#pragma GCC unroll 6
      for (int r = 0; r < Height; ++r) store(held[r], x[rows[r]]);
    }
    if constexpr (Way == Direction::backward) {
      pivots += columns * step;
      for (const T* entries = block; entries != slab;) {
        entries -= stride;
        pivots -= step;
        __builtin_prefetch(entries - ahead);
        Row pivot;
        load(pivots, pivot);
#pragma GCC unroll 6
        for (int r = 0; r < Height; ++r) subtract(entries[r], held[r], pivot);
        store(pivot, pivots);
      }
    }
  }
};

template <class T, int Lanes, int Count, Direction Way>
struct PanelSweep {
  Rows<RealOf<T>> x;
  const Panel<T>& panel;

  template <bool OnDiagonal, int Height = slabRows>
  RFDDES_INLINE void slab(int height, const T* entries, int stride, int columns, const int* rows) const {
    if (height == Height) {
      SlabSweep<T, Lanes, Count, Height> sweep{x, {}};
      sweep.template run<Way, OnDiagonal>(entries, stride, columns, rows, x[panel.rows[0]]);
    } else if constexpr (Height > 1) {
      slab<OnDiagonal, Height - 1>(height, entries, stride, columns, rows);
    }
  }

  RFDDES_INLINE void beside(int top) const {
    const int height = std::min(int{slabRows}, panel.width - top);
    slab<true>(height, panel.slabs + panelEntries(top, 0), height, top, panel.rows + top);
  }

  RFDDES_INLINE void under(int top) const {
    slab<false>(std::min(int{slabRows}, panel.used - top), panel.slabs + panelEntries(panel.width, top),
                std::min(int{slabRows}, panel.below - top), panel.width, panel.rows + panel.width + top);
  }

  RFDDES_INLINE void divideByPivots() const {
    using Slab = SlabSweep<T, Lanes, Count, 1>;
    const Slab access{x, {}};
    for (int top = 0; top < panel.width; top += slabRows) {
      const int height = std::min(int{slabRows}, panel.width - top);
      const T* block = panel.slabs + panelEntries(top, 0) + top * height;
      for (int r = 0; r < height; ++r) {
        typename Slab::Row row;
        typename Slab::Row scaled = {};
        access.load(x[panel.rows[top + r]], row);
        Slab::subtract(-block[r * (height + 1)], row, scaled);
        access.store(scaled, x[panel.rows[top + r]]);
      }
    }
  }

  RFDDES_INLINE void run() const {
    const auto lastSlab = [](int rows) { return (rows + slabRows - 1) / slabRows * slabRows - slabRows; };
    if constexpr (Way == Direction::forward) {
      for (int top = 0; top < panel.width; top += slabRows) beside(top);
      for (int top = 0; top < panel.used; top += slabRows) under(top);
    } else {
      divideByPivots();
      for (int top = lastSlab(panel.used); top >= 0; top -= slabRows) under(top);
      for (int top = lastSlab(panel.width); top >= 0; top -= slabRows) beside(top);
    }
  }
};

/// The columns are a whole number of registers, in each half if T is complex. Each panel meets all of them in turn, so
/// that L comes from memory once.
template <class T, Direction Way>
struct Sweep {
  static constexpr int parts = isComplex<T> ? 2 : 1;

  const FrontTree& tree;
  Stretch<T> stretch;
  ViewOf<RealOf<T>> eliminated;
  ViewOf<RealOf<T>> kept;
  bool conjugates;  ///< Swapping the two parts of x makes i times its conjugate, and so conjugates the factor.
  int firstColumn;
  int endColumn;

  template <int Lanes, int Count>
  RFDDES_INLINE void strips(const Panel<T>& panel, int& column) const {
    for (; column + Lanes * Count / parts <= endColumn; column += Lanes * Count / parts) {
      const int half = eliminated.columns / parts;
      const int real = conjugates ? half + column : column;
      const Rows<RealOf<T>> x{eliminated.data + real, kept.data + real,         eliminated.stride, kept.stride,
                              eliminated.rows,        conjugates ? -half : half};
      PanelSweep<T, Lanes, Count, Way>{x, panel}.run();
    }
  }

  template <int Doubles>
  RFDDES_INLINE void run() const {
    constexpr int lanes = lanesOf<RealOf<T>>(Doubles);
    constexpr bool forward = Way == Direction::forward;
    const Sweep local = *this;  // The stores cannot alias a copy.
    const PieceStart begin = tree.pieces()[stretch.firstPiece];
    const PieceStart end = tree.pieces()[stretch.endPiece];
    for (int k = 0; k <= end.front - begin.front; ++k) {
      const int f = forward ? begin.front + k : end.front - k;
      const Front& front = tree.fronts()[f];
      const int skipped = f == begin.front ? begin.pivot / panelPivots : 0;
      const int panels = ((f == end.front ? end.pivot : front.pivots) + panelPivots - 1) / panelPivots - skipped;
      for (int p = 0; p < panels; ++p) {
        const int first = (skipped + (forward ? p : panels - 1 - p)) * panelPivots;
        const int last = std::min(front.pivots, first + panelPivots);
        const Panel<T> panel{stretch.entries + (front.factor + frontEntries(front.size, first) - begin.entry),
                             tree.rows(front) + first, last - first, front.size - last,
                             (kept.rows == 0 ? front.inner : front.size) - last};
        int column = firstColumn;
        if constexpr (Doubles == 8) local.strips<lanes, 4>(panel, column);  // Only AVX-512 has the registers.
        local.strips<lanes, 2>(panel, column);
        if constexpr (!isComplex<T>) local.strips<lanes, 1>(panel, column);
      }
    }
  }
};

/// Columns do not touch each other, so threads can share them out without changing any result.
template <class T>
void sweepColumns(const FrontTree& tree, const Stretch<T>& stretch, Direction direction,
                  const ViewOf<RealOf<T>>& eliminated, const ViewOf<RealOf<T>>& kept, bool isHermitian, int lanes) {
  constexpr double leastFlops = 1e5;
  const int unit = lanesOf<RealOf<T>>(lanes);
  const int registers = eliminated.columns / (isComplex<T> ? 2 : 1) / unit;
  const int shares = inParallelFor() || tree.sweepFlops() < leastFlops ? 1 : std::min(threadCount(), registers);
  parallelFor("RFDDES::Factor::sweep", shares, [&](int share) {
    const FlushSubnormals<T> flush;
    const auto start = [&](int k) { return unit * (registers * k / shares); };
    if (direction == Direction::forward) {
      runVectorised(
          Sweep<T, Direction::forward>{tree, stretch, eliminated, kept, false, start(share), start(share + 1)}, lanes);
    } else {
      runVectorised(
          Sweep<T, Direction::backward>{tree, stretch, eliminated, kept, isHermitian, start(share), start(share + 1)},
          lanes);
    }
  });
}

}  // namespace

template <class T>
void sweep(const FrontTree& tree, const Stretches<T>& stretches, Direction direction,
           const ViewOf<RealOf<T>>& eliminated, const ViewOf<RealOf<T>>& kept, bool isHermitian, int lanes) {
  constexpr int parts = isComplex<T> ? 2 : 1;
  const int width = eliminated.columns / parts;
  if (eliminated.rows == 0) return;
  if (width <= lanesOf<RealOf<T>>(4)) lanes = std::min(lanes, 4);
  const int unit = lanesOf<RealOf<T>>(lanes);
  const auto sweepAll = [&](const ViewOf<RealOf<T>>& head, const ViewOf<RealOf<T>>& tail) {
    stretches([&](const Stretch<T>& stretch) {
      const Offset entries = tree.pieces()[stretch.endPiece].entry - tree.pieces()[stretch.firstPiece].entry;
      const double share = static_cast<double>(entries) / static_cast<double>(tree.factorEntries());
      countFlops(share * tree.sweepFlops() * width * parts * parts);
      sweepColumns(tree, stretch, direction, head, tail, isHermitian, lanes);
    });
  };
  if (width % unit == 0) return sweepAll(eliminated, kept);

  const int padded = (width + unit - 1) / unit * unit;
  const auto work = zeros<RealOf<T>>(eliminated.rows + kept.rows, parts * padded);
  const ViewOf<RealOf<T>> head = work.rowRange(0, eliminated.rows);
  const ViewOf<RealOf<T>> tail = work.rowRange(eliminated.rows, kept.rows);
  for (int part = 0; part < parts; ++part) {
    copy(eliminated.columnRange(part * width, width), head.columnRange(part * padded, width));
    copy(kept.columnRange(part * width, width), tail.columnRange(part * padded, width));
  }
  sweepAll(head, tail);
  for (int part = 0; part < parts; ++part) {
    copy(head.columnRange(part * padded, width), eliminated.columnRange(part * width, width));
    copy(tail.columnRange(part * padded, width), kept.columnRange(part * width, width));
  }
}

using Single = ViewOf<float>;
template void sweep(const FrontTree&, const Stretches<float>&, Direction, const Single&, const Single&, bool, int);
template void sweep(const FrontTree&, const Stretches<double>&, Direction, const View&, const View&, bool, int);
template void sweep(const FrontTree&, const Stretches<SingleOf<Complex>>&, Direction, const Single&, const Single&,
                    bool, int);
template void sweep(const FrontTree&, const Stretches<Complex>&, Direction, const View&, const View&, bool, int);

}  // namespace RFDDES
