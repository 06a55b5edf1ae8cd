// Many long vectors, stored as a sequence of narrow blocks so that the set can grow and shrink in place, and go to disk
// in parts.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "kernels/Block.hpp"

namespace RFDDES {

/// The number of vectors that the kernels prefer to work on at once.
constexpr int panelWidth = 32;

class Panels {
 public:
  Panels() = default;
  /// Without a store, the vectors stay in memory.
  explicit Panels(int rows, std::shared_ptr<Store> store = nullptr) : rows_(rows), store_(std::move(store)) {}
  Panels(Panels&&) = default;
  Panels& operator=(Panels&&) = default;
  /// An empty set in the same store.
  [[nodiscard]] Panels emptied(int rows) const { return Panels(rows, store_); }

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] const std::shared_ptr<Store>& store() const { return store_; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }

  void append(Dense block) { append(Block(std::move(block), store_)); }
  void append(Block block);
  void append(Panels other);
  /// Hands over the blocks and leaves the set empty.
  std::vector<Block> release();
  /// Moves the marked columns to a new set. Both sets keep their order.
  Panels extract(const std::vector<bool>& marked);
  /// The listed columns, in the order of the list.
  [[nodiscard]] Dense select(const std::vector<int>& columns) const;
  /// The same in blocks of the preferred width.
  [[nodiscard]] Panels inFullPanels(const std::vector<int>& columns) const;
  /// Joins narrow blocks, up to the preferred width, until those with the first `count` vectors are done.
  void widen(int count);

  /// Replaces the vectors by their combinations, one for each column of `coefficients`, without a second copy.
  void transform(const View& coefficients);

 private:
  int rows_ = 0;
  int columns_ = 0;
  std::shared_ptr<Store> store_;
  std::vector<Block> blocks_;
};

int columnCount(const std::vector<Block>& blocks);
/// [blocks]' x on this rank.
Dense innerProducts(const std::vector<Block>& blocks, const View& x);
/// target += factor [blocks] coefficients
void addCombination(double factor, const std::vector<Block>& blocks, const View& coefficients, const View& target);

}  // namespace RFDDES
