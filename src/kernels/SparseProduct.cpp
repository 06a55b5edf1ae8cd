// The product of a sparse pair with a block of vectors.
#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/Sparse.hpp"
#include "support/Simd.hpp"
#include "support/Underflow.hpp"
#include "support/Work.hpp"

namespace RFDDES {
namespace {

/// y = factor matrix [head; tail], or y += that. Up to three rows of the product stay in registers while the entries
/// of a node go by.
template <class T, bool Absolute>
struct SparseProduct {
  const Sparse& matrix;
  T factor;
  bool adds;
  ViewOf<T> head;
  ViewOf<T> tail;
  int firstRow;
  ViewOf<T> y;

  template <int Lanes, int Count, int Rows, bool Copies>
  RFDDES_INLINE void strips(int row, int& column) const {
    using S = Simd<Lanes, T>;
    const Offset first = matrix.start[firstRow + row];
    const Offset entries = matrix.start[firstRow + row + 1] - first;
    const int* index = matrix.index.data() + first;
    const double* value = matrix.value.data() + first;
    const int end = head.rows + tail.rows;
    const std::array<const T*, 2> parts{head.data, tail.data};  // A branch would be mispredicted.
    const std::array<Offset, 2> strides{head.stride, tail.stride};
    for (; column + Lanes * Count <= y.columns; column += Lanes * Count) {
      typename S::Vector sums[Rows][Count] = {};  // NOLINT(modernize-avoid-c-arrays): keeps the vector attribute.
      for (Offset k = 0; k < entries; ++k) {
        if (index[k] >= end) continue;
        const int part = index[k] >= head.rows ? 1 : 0;
        const T* x = parts[part] + (index[k] - part * head.rows) * strides[part] + column;
#pragma GCC unroll 3
        for (int r = 0; r < Rows; ++r) {
          const auto entry = static_cast<T>(value[Copies ? k : r * entries + k]);
          const T* source = Copies ? x + r * strides[part] : x;
#pragma GCC unroll 4
          for (int v = 0; v < Count; ++v)
            sums[r][v] += (Absolute ? std::abs(entry) : entry) * S::at(source + v * Lanes);
        }
      }
#pragma GCC unroll 3
      for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll 4
        for (int v = 0; v < Count; ++v) {
          T* target = &y(row + r, column + v * Lanes);
          S::at(target) = adds ? S::at(target) + factor * sums[r][v] : factor * sums[r][v];
        }
      }
    }
  }

  /// Returns the number of rows.
  template <int Lanes, int Rows, bool Copies = false>
  [[nodiscard]] RFDDES_INLINE int rows(int row) const {
    if constexpr (Rows > 1) {
      prefetch(row, Rows);
      prefetchEntries(row, Rows, Copies ? 1 : Rows);
    }
    int column = 0;
    strips<Lanes, 4, Rows, Copies>(row, column);
    if constexpr (!Absolute) strips<Lanes, 2, Rows, Copies>(row, column);
    strips<Lanes, 1, Rows, Copies>(row, column);
    if (column == y.columns) return Rows;
    if constexpr (Lanes > 8) strips<8, 1, Rows, Copies>(row, column);
    if constexpr (Lanes > 4) strips<4, 1, Rows, Copies>(row, column);
    if constexpr (Lanes > 2) strips<2, 1, Rows, Copies>(row, column);
    strips<1, 1, Rows, Copies>(row, column);
    return Rows;
  }

  /// The processor does not foresee reads that skip most rows of the matrix.
  RFDDES_INLINE void prefetchEntries(int row, int count, int withValues) const {
    constexpr int nodesAhead = 4;
    const int ahead = firstRow + row + nodesAhead * count;
    if (ahead + count > matrix.rows()) return;
    for (Offset k = matrix.start[ahead]; k < matrix.start[ahead + 1]; k += lanesOf<int>(8))
      __builtin_prefetch(&matrix.index[k]);
    for (Offset k = matrix.start[ahead]; k < matrix.start[ahead + withValues]; k += 8)
      __builtin_prefetch(&matrix.value[k]);
  }

  /// The first visit to a row of the block comes at no regular time, but mostly a little before that row's own turn.
  RFDDES_INLINE void prefetch(int row, int count) const {
    constexpr int rowsAhead = 384;
    constexpr int cacheLine = lanesOf<T>(8);
    if (firstRow + row + rowsAhead + count > head.rows) return;
    const T* ahead = head.row(firstRow + row + rowsAhead);
    for (int j = 0; j < count * head.stride; j += cacheLine) __builtin_prefetch(ahead + j, 0, 2);
  }

  template <int Doubles>
  RFDDES_INLINE void run() const {
    constexpr int lanes = lanesOf<T>(Doubles);
    const SparseProduct local = *this;  // The stores cannot alias a copy.
    for (int row = 0; row < y.rows;) {
      switch (matrix.kin.empty() || row + 3 > y.rows ? Kinship::none : matrix.kin[firstRow + row]) {
        case Kinship::pair:
          row += local.rows<lanes, 2>(row);
          break;
        case Kinship::triple:
          row += local.rows<lanes, 3>(row);
          break;
        case Kinship::copies:
          row += local.rows<lanes, 3, true>(row);
          break;
        default:
          row += local.rows<lanes, 1>(row);
      }
    }
  }
};

}  // namespace

template <class T>
void SparsePair::apply(const Mix& mix, const ViewOf<T>& head, const ViewOf<T>& tail, int firstRow,
                       const ViewOf<T>& y) const {
  if (mix.stiffness == 0 && mix.mass == 0) return fill(y, 0);
  bool adds = false;
  for (const auto& term : {std::pair{&stiffness, mix.stiffness}, {&mass, mix.mass}}) {
    const Sparse& matrix = *term.first;
    if (term.second == 0) continue;
    countFlops(2.0 * y.columns * static_cast<double>(matrix.start[firstRow + y.rows] - matrix.start[firstRow]));
    Strips(y.rows, 2.0 * y.columns).forEach([&](int first, int height) {
      const ViewOf<T> strip = y.rowRange(first, height);
      const FlushSubnormals<T> flush;
      const auto factor = static_cast<T>(term.second);
      if constexpr (!isSingle<T>) {
        if (mix.absolute)
          return runVectorised(SparseProduct<T, true>{matrix, factor, adds, head, tail, firstRow + first, strip});
      }
      runVectorised(SparseProduct<T, false>{matrix, factor, adds, head, tail, firstRow + first, strip});
    });
    adds = true;
  }
}

template void SparsePair::apply(const Mix&, const ViewOf<float>&, const ViewOf<float>&, int,
                                const ViewOf<float>&) const;
template void SparsePair::apply(const Mix&, const View&, const View&, int, const View&) const;

}  // namespace RFDDES
