// Many long vectors, stored as a sequence of narrow blocks so that the set can grow and shrink in place, and go to disk
// in parts.
#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "kernels/Block.hpp"

namespace RFDDES {

/// The number of vectors that the kernels prefer to work on at once.
constexpr int panelWidth = 32;

template <class T>
class PanelsOf {
 public:
  PanelsOf() = default;
  /// Without a store, the vectors stay in memory.
  explicit PanelsOf(int rows, std::shared_ptr<Store> store = nullptr) : rows_(rows), store_(std::move(store)) {}
  PanelsOf(PanelsOf&&) noexcept = default;
  PanelsOf& operator=(PanelsOf&&) noexcept = default;
  /// An empty set in the same store.
  [[nodiscard]] PanelsOf emptied(int rows) const { return PanelsOf(rows, store_); }

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] const std::shared_ptr<Store>& store() const { return store_; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] const std::vector<BlockOf<T>>& blocks() const { return blocks_; }

  void append(DenseOf<T> block) { append(BlockOf<T>(std::move(block), store_)); }
  void append(BlockOf<T> block);
  void append(PanelsOf other);
  /// Hands over the blocks and leaves the set empty.
  std::vector<BlockOf<T>> release();
  /// Moves the marked columns to a new set. Both sets keep their order.
  PanelsOf extract(const std::vector<bool>& marked);
  /// The listed columns, in the order of the list.
  [[nodiscard]] DenseOf<T> select(const std::vector<int>& columns) const;
  /// The same in blocks of the preferred width.
  [[nodiscard]] PanelsOf inFullPanels(const std::vector<int>& columns) const;
  /// Joins narrow blocks, up to the preferred width, until those with the first `count` vectors are done.
  void widen(int count);

  /// Replaces the vectors by `count` combinations of them, without a second copy. combine(before, after) makes those
  /// for some rows, on any thread.
  void transform(int count, const std::function<void(const ViewOf<T>&, const ViewOf<T>&)>& combine);

 private:
  int rows_ = 0;
  int columns_ = 0;
  std::shared_ptr<Store> store_;
  std::vector<BlockOf<T>> blocks_;
};

using Panels = PanelsOf<double>;

template <class T = double>
int columnCount(const std::vector<BlockOf<T>>& blocks) {
  int count = 0;
  for (const BlockOf<T>& block : blocks) count += block.columns;
  return count;
}

}  // namespace RFDDES
