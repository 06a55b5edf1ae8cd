#include "kernels/Panels.hpp"

#include <algorithm>
#include <utility>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr int stripRows = Block::stripRows;

/// Pairs a strip of rows of `other` with the same rows of each block in turn, so that the strip stays in the cache.
/// It goes over `rows` rows from `firstRow`.
template <class Visit>
void forEachPiece(const std::vector<Block>& blocks, const View& other, int firstRow, int rows, const Visit& visit) {
  Dense buffer;
  for (int top = firstRow; top < firstRow + rows; top += stripRows) {
    const View strip = other.rowRange(top, std::min(stripRows, firstRow + rows - top));
    int first = 0;
    for (const Block& block : blocks) {
      visit(block.readStrip(top, buffer), strip, first);
      first += block.columns;
    }
  }
}

}  // namespace

void Panels::append(Block block) {
  if (block.columns == 0) return;
  if (store_ && block.store() != store_.get()) block = Block(std::move(block).take(), store_);
  columns_ += block.columns;
  blocks_.push_back(std::move(block));
}

void Panels::append(Panels other) {
  for (Block& block : other.release()) append(std::move(block));
}

std::vector<Block> Panels::release() {
  columns_ = 0;
  return std::exchange(blocks_, {});
}

Panels Panels::extract(const std::vector<bool>& marked) {
  std::vector<int> pending;
  for (int j = 0; j < columns_; ++j) {
    if (marked[j]) pending.push_back(j);
  }
  if (length(pending) == columns_) return std::exchange(*this, emptied(rows_));
  Panels taken = inFullPanels(pending);
  int first = 0;
  for (Block& block : release()) {
    std::vector<int> staying;
    for (int j = 0; j < block.columns; ++j) {
      if (!marked[first + j]) staying.push_back(j);
    }
    first += block.columns;
    if (length(staying) == block.columns) {
      append(std::move(block));
    } else if (const Block whole = std::move(block); !staying.empty()) {
      append(selectColumns(whole.read(), staying));
    }
  }
  return taken;
}

Dense Panels::select(const std::vector<int>& columns) const {
  Dense result(rows_, length(columns));
  int first = 0;
  for (const Block& block : blocks_) {
    std::vector<std::pair<int, int>> moves;
    for (int j = 0; j < result.columns; ++j) {
      if (columns[j] >= first && columns[j] < first + block.columns) moves.emplace_back(columns[j] - first, j);
    }
    Strips(moves.empty() ? 0 : rows_, block.columns, stripRows).forEach([&](int top, int height) {
      forEachPiece({block}, result, top, height, [&](const View& source, const View& target, int /*first*/) {
        for (int i = 0; i < source.rows; ++i) {
          for (const auto& [from, to] : moves) target(i, to) = source(i, from);
        }
      });
    });
    first += block.columns;
  }
  return result;
}

Panels Panels::inFullPanels(const std::vector<int>& columns) const {
  Panels result = emptied(rows_);
  for (int first = 0; first < length(columns); first += panelWidth) {
    const auto begin = columns.begin() + first;
    result.append(select({begin, begin + std::min(panelWidth, length(columns) - first)}));
  }
  return result;
}

void Panels::widen(int count) {
  std::vector<Block> narrow = release();
  for (auto first = narrow.begin(), last = first; first != narrow.end(); first = last) {
    int width = (last++)->columns;
    while (columns_ < count && last != narrow.end() && width + last->columns <= panelWidth) width += (last++)->columns;
    if (last == first + 1) {
      append(std::move(*first));
      continue;
    }
    Dense wide(rows_, width);
    for (int filled = 0; first != last; ++first) {
      const Dense block = std::move(*first).take();
      copy(block, wide.columnRange(filled, block.columns));
      filled += block.columns;
    }
    append(std::move(wide));
  }
}

void Panels::transform(const View& coefficients) {
  Strips(rows_, productWork(columns_, coefficients.columns), stripRows).forEach([&](int firstRow, int rows) {
    const Dense before(std::min(stripRows, rows), columns_);
    const Dense after(before.rows, coefficients.columns);
    Dense buffer;
    for (int top = firstRow; top < firstRow + rows; top += stripRows) {
      const int height = std::min(stripRows, firstRow + rows - top);
      int first = 0;
      for (const Block& block : blocks_) {
        copy(block.readStrip(top, buffer), before.columnRange(first, block.columns));
        first += block.columns;
      }
      multiply(1, before.rowRange(0, height), Op::plain, coefficients, Op::plain, 0, after.rowRange(0, height));
      first = 0;
      for (auto block = blocks_.begin(); first < after.columns; first += (block++)->columns) {
        // The last block may be filled only in part. Its other columns are dropped below.
        const int width = std::min(block->columns, after.columns - first);
        const View strip =
            (width == block->columns ? after : before).rowRange(0, height).columnRange(first, block->columns);
        if (width < block->columns) copy(after.rowRange(0, height).columnRange(first, width), strip);
        block->writeStrip(top, strip);
      }
    }
  });
  std::vector<Block> filled = release();
  while (columnCount(filled) - (filled.empty() ? 0 : filled.back().columns) >= std::max(1, coefficients.columns))
    filled.pop_back();
  for (Block& block : filled) {
    const int width = std::min(block.columns, coefficients.columns - columns_);
    width == block.columns ? append(std::move(block)) : append(clone(block.read().columnRange(0, width)));
  }
}

int columnCount(const std::vector<Block>& blocks) {
  int count = 0;
  for (const Block& block : blocks) count += block.columns;
  return count;
}

Dense innerProducts(const std::vector<Block>& blocks, const View& x) {
  Dense result = zeros(columnCount(blocks), x.columns);
  const Strips strips(x.rows, productWork(result.rows, x.columns), stripRows);
  addOverStrips(strips, result, [&](int top, int height, const View& sum) {
    forEachPiece(blocks, x, top, height, [&](const View& piece, const View& rows, int first) {
      multiply(1, piece, Op::transpose, rows, Op::plain, 1, sum.rowRange(first, piece.columns));
    });
  });
  return result;
}

void addCombination(double factor, const std::vector<Block>& blocks, const View& coefficients, const View& target) {
  Strips(target.rows, productWork(coefficients.rows, target.columns), stripRows).forEach([&](int top, int height) {
    forEachPiece(blocks, target, top, height, [&](const View& piece, const View& rows, int first) {
      multiply(factor, piece, Op::plain, coefficients.rowRange(first, piece.columns), Op::plain, 1, rows);
    });
  });
}

}  // namespace RFDDES
