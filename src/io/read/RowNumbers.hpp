// One numbering of the rows for both matrices of a pencil, from the keys in their files.
#pragma once

#include <vector>

#include "io/read/LooseMatrix.hpp"

namespace RFDDES {

class RowNumbers {
 public:
  /// Either matrix may be null. `statedSize` is that of a matrix with a header, or 0. Throws InputError if they do not
  /// fit together, or if A seems to be cut short.
  RowNumbers(const LooseMatrix* a, const LooseMatrix* m, int statedSize);

  [[nodiscard]] int size() const { return size_; }
  /// Counts from 0.
  [[nodiscard]] int of(long long key) const;
  /// Empty if the keys are indices.
  [[nodiscard]] std::vector<Label> labels() const;

 private:
  void numberLabels(const std::vector<const LooseMatrix*>& matrices);
  void numberIndices(const std::vector<const LooseMatrix*>& matrices);

  int size_;
  long long base_ = 1;
  std::vector<long long> keys_;  ///< Those of the labels, ascending.
};

}  // namespace RFDDES
