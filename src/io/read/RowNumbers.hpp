// One numbering of the rows for both matrices of a pencil, from the keys in their files.
#pragma once

#include <vector>

#include "io/read/LooseMatrix.hpp"

namespace RFDDES {

class RowNumbers {
 public:
  /// Either matrix may be null. `statedSize` is that of a matrix with a header, or 0, and `statedFromZero` whether that
  /// counts from 0. Throws InputError if they do not fit together, or if A seems to be cut short.
  RowNumbers(const LooseMatrix* a, const LooseMatrix* m, int statedSize, bool statedFromZero = false);

  [[nodiscard]] int size() const { return size_; }
  /// Counts from 0.
  [[nodiscard]] int of(const LooseMatrix& matrix, long long key) const;
  /// Empty if the keys are indices.
  [[nodiscard]] std::vector<Label> labels() const;

 private:
  void numberLabels(const std::vector<const LooseMatrix*>& matrices);
  void numberIndices(const std::vector<const LooseMatrix*>& matrices, bool statedFromZero);
  [[nodiscard]] int baseOf(const LooseMatrix& matrix) const { return matrix.base.value_or(base_); }

  int size_;
  int base_ = 1;                 ///< The first index of the files that do not state theirs.
  std::vector<long long> keys_;  ///< Those of the labels, ascending.
};

}  // namespace RFDDES
