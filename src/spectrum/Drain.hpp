// Hands the vectors of a slice over in the caller's rows and units.
#pragma once

#include <vector>

#include "spectrum/Slice.hpp"

namespace RFDDES {

/// Takes the wanted vectors out of a slice in order, and frees each block once it has given its last.
class Drain {
 public:
  Drain(Slice& slice, const RowPencil& input);

  /// Collective. Writes the next vectors to the rows of `target`. A complex one takes two: its real part comes first.
  void fill(const View& target);

 private:
  void write(View source, const View& target, const std::vector<int>& targetRows);

  const Slice& slice_;
  const RowPencil& input_;
  std::shared_ptr<Store> store_;
  std::vector<Block> blocks_;
  std::vector<int> starts_{0};
  std::vector<int> places_;  ///< Of each column in the answer, or -1.
  int next_ = 0;
  Dense fetched_;
};

}  // namespace RFDDES
