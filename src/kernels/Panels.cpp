#include "kernels/Panels.hpp"

#include <algorithm>
#include <utility>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr int cachedRows = 768;

/// Pairs a strip of rows of `other` with the same rows of each block in turn, so that the strip stays in the cache.
/// It goes over `rows` rows from `firstRow`.
template <class Visit>
void forEachPiece(const std::vector<View>& blocks, const View& other, int firstRow, int rows, const Visit& visit) {
  for (int top = firstRow; top < firstRow + rows; top += cachedRows) {
    const int height = std::min(cachedRows, firstRow + rows - top);
    int first = 0;
    for (const View& block : blocks) {
      visit(block.rowRange(top, height), other.rowRange(top, height), first);
      first += block.columns;
    }
  }
}

}  // namespace

void Panels::append(Dense block) {
  if (block.columns == 0) return;
  columns_ += block.columns;
  blocks_.push_back(std::move(block));
}

void Panels::append(Panels other) {
  for (Dense& block : other.release()) append(std::move(block));
}

std::vector<Dense> Panels::release() {
  columns_ = 0;
  return std::exchange(blocks_, {});
}

Panels Panels::extract(const std::vector<bool>& marked) {
  std::vector<int> pending;
  for (int j = 0; j < columns_; ++j) {
    if (marked[j]) pending.push_back(j);
  }
  if (length(pending) == columns_) return std::exchange(*this, Panels(rows_));
  Panels taken = inFullPanels(pending);
  int first = 0;
  for (Dense& block : release()) {
    std::vector<int> staying;
    for (int j = 0; j < block.columns; ++j) {
      if (!marked[first + j]) staying.push_back(j);
    }
    first += block.columns;
    if (length(staying) < block.columns) block = selectColumns(block, staying);
    append(std::move(block));
  }
  return taken;
}

Dense Panels::select(const std::vector<int>& columns) const {
  Dense result(rows_, length(columns));
  int first = 0;
  for (const Dense& block : blocks_) {
    std::vector<std::pair<int, int>> moves;
    for (int j = 0; j < result.columns; ++j) {
      if (columns[j] >= first && columns[j] < first + block.columns) moves.emplace_back(columns[j] - first, j);
    }
    Strips(moves.empty() ? 0 : rows_, block.columns).forEach([&](int top, int height) {
      for (int i = top; i < top + height; ++i) {
        for (const auto& [from, to] : moves) result(i, to) = block(i, from);
      }
    });
    first += block.columns;
  }
  return result;
}

Panels Panels::inFullPanels(const std::vector<int>& columns) const {
  Panels result(rows_);
  for (int first = 0; first < length(columns); first += panelWidth) {
    const auto begin = columns.begin() + first;
    result.append(select({begin, begin + std::min(panelWidth, length(columns) - first)}));
  }
  return result;
}

void Panels::widen(int count) {
  std::vector<Dense> narrow = release();
  for (auto first = narrow.begin(), last = first; first != narrow.end(); first = last) {
    int width = (last++)->columns;
    while (columns_ < count && last != narrow.end() && width + last->columns <= panelWidth) width += (last++)->columns;
    if (last == first + 1) {
      append(std::move(*first));
      continue;
    }
    Dense wide(rows_, width);
    for (int filled = 0; first != last; ++first) {
      const Dense block = std::move(*first);
      copy(block, wide.columnRange(filled, block.columns));
      filled += block.columns;
    }
    append(std::move(wide));
  }
}

void Panels::transform(const View& coefficients) {
  constexpr int stripHeight = 192;  // So many rows of all the vectors stay in the second-level cache.
  Strips(rows_, productWork(columns_, coefficients.columns), stripHeight).forEach([&](int firstRow, int rows) {
    const Dense before(stripHeight, columns_);
    const Dense after(stripHeight, coefficients.columns);
    for (int top = firstRow; top < firstRow + rows; top += stripHeight) {
      const int height = std::min(int{stripHeight}, firstRow + rows - top);
      int first = 0;
      for (const Dense& block : blocks_) {
        copy(block.rowRange(top, height), before.columnRange(first, block.columns));
        first += block.columns;
      }
      multiply(1, before.rowRange(0, height), Op::plain, coefficients, Op::plain, 0, after.rowRange(0, height));
      first = 0;
      for (const Dense& block : blocks_) {
        const int width = std::min(block.columns, after.columns - first);
        copy(after.rowRange(0, height).columnRange(first, width), block.rowRange(top, height));
        first += width;
      }
    }
  });
  for (Dense& block : release()) {
    const int width = std::min(block.columns, coefficients.columns - columns_);
    append(width == block.columns ? std::move(block) : clone(block.columnRange(0, width)));
  }
}

int columnCount(const std::vector<View>& blocks) {
  int count = 0;
  for (const View& block : blocks) count += block.columns;
  return count;
}

Dense innerProducts(const std::vector<View>& blocks, const View& x) {
  Dense result = zeros(columnCount(blocks), x.columns);
  const Strips strips(x.rows, productWork(result.rows, x.columns), cachedRows);
  addOverStrips(strips, result, [&](int top, int height, const View& sum) {
    forEachPiece(blocks, x, top, height, [&](const View& piece, const View& rows, int first) {
      multiply(1, piece, Op::transpose, rows, Op::plain, 1, sum.rowRange(first, piece.columns));
    });
  });
  return result;
}

void addCombination(double factor, const std::vector<View>& blocks, const View& coefficients, const View& target) {
  Strips(target.rows, productWork(coefficients.rows, target.columns), cachedRows).forEach([&](int top, int height) {
    forEachPiece(blocks, target, top, height, [&](const View& piece, const View& rows, int first) {
      multiply(factor, piece, Op::plain, coefficients.rowRange(first, piece.columns), Op::plain, 1, rows);
    });
  });
}

}  // namespace RFDDES
