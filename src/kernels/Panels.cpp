#include "kernels/Panels.hpp"

#include <algorithm>
#include <utility>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr int stripRows = Block::stripRows;

}  // namespace

template <class T>
void PanelsOf<T>::append(BlockOf<T> block) {
  if (block.columns == 0) return;
  if (store_ && block.store() != store_.get()) block = BlockOf<T>(std::move(block).take(), store_);
  columns_ += block.columns;
  blocks_.push_back(std::move(block));
}

template <class T>
void PanelsOf<T>::append(PanelsOf<T> other) {
  for (BlockOf<T>& block : other.release()) append(std::move(block));
}

template <class T>
std::vector<BlockOf<T>> PanelsOf<T>::release() {
  columns_ = 0;
  return std::exchange(blocks_, {});
}

template <class T>
PanelsOf<T> PanelsOf<T>::extract(const std::vector<bool>& marked) {
  std::vector<int> pending;
  for (int j = 0; j < columns_; ++j) {
    if (marked[j]) pending.push_back(j);
  }
  if (length(pending) == columns_) return std::exchange(*this, emptied(rows_));
  PanelsOf<T> taken = inFullPanels(pending);
  int first = 0;
  for (BlockOf<T>& block : release()) {
    std::vector<int> staying;
    for (int j = 0; j < block.columns; ++j) {
      if (!marked[first + j]) staying.push_back(j);
    }
    first += block.columns;
    if (length(staying) == block.columns) {
      append(std::move(block));
    } else if (const BlockOf<T> whole = std::move(block); !staying.empty()) {
      append(selectColumns(whole.read(), staying));
    }
  }
  return taken;
}

template <class T>
DenseOf<T> PanelsOf<T>::select(const std::vector<int>& columns) const {
  DenseOf<T> result(rows_, length(columns));
  int first = 0;
  for (const BlockOf<T>& block : blocks_) {
    std::vector<std::pair<int, int>> moves;
    for (int j = 0; j < result.columns; ++j) {
      if (columns[j] >= first && columns[j] < first + block.columns) moves.emplace_back(columns[j] - first, j);
    }
    Strips(moves.empty() ? 0 : rows_, block.columns, stripRows).forEach([&](int top, int height) {
      DenseOf<T> buffer;
      for (int row = top; row < top + height; row += stripRows) {
        const ViewOf<T> source = block.readStrip(row, buffer);
        for (int i = 0; i < source.rows; ++i) {
          for (const auto& [from, to] : moves) result(row + i, to) = source(i, from);
        }
      }
    });
    first += block.columns;
  }
  return result;
}

template <class T>
PanelsOf<T> PanelsOf<T>::inFullPanels(const std::vector<int>& columns) const {
  PanelsOf<T> result = emptied(rows_);
  for (int first = 0; first < length(columns); first += panelWidth) {
    const auto begin = columns.begin() + first;
    result.append(select({begin, begin + std::min(panelWidth, length(columns) - first)}));
  }
  return result;
}

template <class T>
void PanelsOf<T>::widen(int count) {
  std::vector<BlockOf<T>> narrow = release();
  for (auto first = narrow.begin(), last = first; first != narrow.end(); first = last) {
    int width = (last++)->columns;
    while (columns_ < count && last != narrow.end() && width + last->columns <= panelWidth) width += (last++)->columns;
    if (last == first + 1) {
      append(std::move(*first));
      continue;
    }
    DenseOf<T> wide(rows_, width);
    for (int filled = 0; first != last; ++first) {
      const DenseOf<T> block = std::move(*first).take();
      copy(block, wide.columnRange(filled, block.columns));
      filled += block.columns;
    }
    // A wide block that is mapped by itself cannot reuse what the narrow ones have left in the heap.
    if (sizeof(T) * rows_ * width >= smallestMapping) returnFreePages();
    append(std::move(wide));
  }
}

template <class T>
void PanelsOf<T>::transform(int count, const std::function<void(const ViewOf<T>&, const ViewOf<T>&)>& combine) {
  Strips(rows_, productWork(columns_, count), stripRows).forEach([&](int firstRow, int rows) {
    const DenseOf<T> before(std::min(stripRows, rows), columns_);
    const DenseOf<T> after(before.rows, count);
    DenseOf<T> buffer;
    for (int top = firstRow; top < firstRow + rows; top += stripRows) {
      const int height = std::min(stripRows, firstRow + rows - top);
      int first = 0;
      for (const BlockOf<T>& block : blocks_) {
        copy(block.readStrip(top, buffer), before.columnRange(first, block.columns));
        first += block.columns;
      }
      combine(before.rowRange(0, height), after.rowRange(0, height));
      first = 0;
      for (auto block = blocks_.begin(); first < after.columns; first += (block++)->columns) {
        // The last block may be filled only in part. Its other columns are dropped below.
        const int width = std::min(block->columns, after.columns - first);
        const ViewOf<T> strip =
            (width == block->columns ? after : before).rowRange(0, height).columnRange(first, block->columns);
        if (width < block->columns) copy(after.rowRange(0, height).columnRange(first, width), strip);
        block->writeStrip(top, strip);
      }
    }
  });
  std::vector<BlockOf<T>> filled = release();
  while (columnCount(filled) - (filled.empty() ? 0 : filled.back().columns) >= std::max(1, count)) filled.pop_back();
  for (BlockOf<T>& block : filled) {
    const int width = std::min(block.columns, count - columns_);
    width == block.columns ? append(std::move(block)) : append(clone(block.read().columnRange(0, width)));
  }
}

template class PanelsOf<float>;
template class PanelsOf<double>;

}  // namespace RFDDES
