#include "kernels/Sparse.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/Simd.hpp"
#include "support/Numbers.hpp"
#include "support/Work.hpp"

namespace RFDDES {
namespace {

/// One row of the product stays in registers while the entries of the sparse row go by.
struct SparseProduct {
  const SparsePair& pair;
  Mix mix;
  View head;
  View tail;
  int firstRow;
  View y;

  template <int Lanes, int Count>
  RFDDES_INLINE void addRow(const Sparse& matrix, double factor, int row, int column,
                            typename Simd<Lanes>::Vector* sums) const {
    if (factor == 0) return;
    for (Offset k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
      const int source = matrix.index[k];
      if (source >= head.rows + tail.rows) continue;
      const double* x = (source < head.rows ? head.row(source) : tail.row(source - head.rows)) + column;
      const double entry = factor * (mix.absolute ? std::abs(matrix.value[k]) : matrix.value[k]);
      for (int v = 0; v < Count; ++v) sums[v] += entry * Simd<Lanes>::at(x + v * Lanes);
    }
  }

  template <int Lanes, int Count>
  RFDDES_INLINE void strips(int row, int& column) const {
    for (; column + Lanes * Count <= y.columns; column += Lanes * Count) {
      typename Simd<Lanes>::Vector sums[Count] = {};  // NOLINT(modernize-avoid-c-arrays): keeps the vector attribute.
      addRow<Lanes, Count>(pair.stiffness, mix.stiffness, firstRow + row, column, sums);
      addRow<Lanes, Count>(pair.mass, mix.mass, firstRow + row, column, sums);
      for (int v = 0; v < Count; ++v) Simd<Lanes>::at(&y(row, column + v * Lanes)) = sums[v];
    }
  }

  template <int Lanes>
  RFDDES_INLINE void run() const {
    for (int row = 0; row < y.rows; ++row) {
      int column = 0;
      strips<Lanes, 4>(row, column);
      strips<Lanes, 2>(row, column);
      strips<Lanes, 1>(row, column);
      if (column < y.columns && y.columns >= Lanes) {
        column = y.columns - Lanes;  // The last register overlaps the one before.
        strips<Lanes, 1>(row, column);
      }
      strips<2, 1>(row, column);
      strips<1, 1>(row, column);
    }
  }
};

}  // namespace

Sparse fromEntries(int rows, const std::vector<Entry>& entries) {
  Sparse matrix;
  matrix.start.assign(rows + 1, 0);
  for (const Entry& entry : entries) ++matrix.start[entry.row + 1];
  std::partial_sum(matrix.start.begin(), matrix.start.end(), matrix.start.begin());
  matrix.index.resize(entries.size());
  matrix.value.resize(entries.size());
  std::vector<Offset> next(matrix.start);
  for (const Entry& entry : entries) {
    matrix.index[next[entry.row]] = entry.column;
    matrix.value[next[entry.row]++] = entry.value;
  }
  return matrix;
}

void canonicalise(Sparse& matrix) {
  std::vector<std::pair<int, double>> row;
  Offset read = 0;
  Offset written = 0;
  for (int i = 0; i < matrix.rows(); ++i) {
    row.clear();
    for (; read < matrix.start[i + 1]; ++read) row.emplace_back(matrix.index[read], matrix.value[read]);
    if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());
    for (std::size_t k = 0; k < row.size();) {
      const int column = row[k].first;
      double sum = 0;
      for (; k < row.size() && row[k].first == column; ++k) sum += row[k].second;
      if (sum == 0) continue;
      matrix.index[written] = column;
      matrix.value[written++] = sum;
    }
    matrix.start[i + 1] = written;
  }
  matrix.index.resize(written);
  matrix.value.resize(written);
}

Graph adjacency(const Graph& first, const Graph& second, int columns) {
  Graph graph;
  graph.index.reserve(first.index.size());
  std::vector<int> seenIn(columns, -1);
  for (int i = 0; i < first.rows(); ++i) {
    seenIn[i] = i;
    for (const Graph* part : {&first, &second}) {
      for (const int j : (*part)[i]) {
        if (std::exchange(seenIn[j], i) != i) graph.index.push_back(j);
      }
    }
    graph.endRow();
  }
  return graph;
}

Sparse permuted(const Sparse& matrix, const std::vector<int>& order) {
  const std::vector<int> position = inverse(order);
  Sparse result;
  result.index.reserve(matrix.index.size());
  result.value.reserve(matrix.index.size());
  for (const int row : order) {
    for (Offset k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
      result.push(position[matrix.index[k]], matrix.value[k]);
    }
    result.endRow();
  }
  return result;
}

std::vector<int> inverse(const std::vector<int>& order) {
  std::vector<int> position(order.size());
  for (int i = 0; i < length(order); ++i) position[order[i]] = i;
  return position;
}

std::vector<int> sequence(int count) {
  std::vector<int> result(count);
  std::iota(result.begin(), result.end(), 0);
  return result;
}

void SparsePair::apply(const Mix& mix, const View& head, const View& tail, int firstRow, const View& y) const {
  const auto entries = [&](const Sparse& matrix, double factor) {
    return factor == 0 ? 0 : matrix.start[firstRow + y.rows] - matrix.start[firstRow];
  };
  countFlops(2.0 * y.columns * static_cast<double>(entries(stiffness, mix.stiffness) + entries(mass, mix.mass)));
  Strips(y.rows, 2.0 * y.columns).forEach([&](int first, int height) {
    runVectorised(SparseProduct{*this, mix, head, tail, firstRow + first, y.rowRange(first, height)});
  });
}

}  // namespace RFDDES
