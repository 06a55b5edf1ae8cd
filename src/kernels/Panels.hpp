// Many long vectors, stored as a sequence of narrow blocks so that the set can grow and shrink in place.
#pragma once

#include <vector>

#include "kernels/Dense.hpp"

namespace RFDDES {

/// The number of vectors that the kernels prefer to work on at once.
constexpr int panelWidth = 32;

class Panels {
 public:
  Panels() = default;
  explicit Panels(int rows) : rows_(rows) {}

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] const std::vector<Dense>& blocks() const { return blocks_; }
  [[nodiscard]] std::vector<View> views() const { return {blocks_.begin(), blocks_.end()}; }

  void append(Dense block);
  void append(Panels other);
  /// Hands over the blocks and leaves the set empty.
  std::vector<Dense> release();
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
  std::vector<Dense> blocks_;
};

int columnCount(const std::vector<View>& blocks);
/// [blocks]' x on this rank.
Dense innerProducts(const std::vector<View>& blocks, const View& x);
/// target += factor [blocks] coefficients
void addCombination(double factor, const std::vector<View>& blocks, const View& coefficients, const View& target);

}  // namespace RFDDES
