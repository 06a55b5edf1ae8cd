// Puts the slices of a selection in the order to be solved, and passes them on ascending, with their wanted pairs.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "spectrum/Slice.hpp"

namespace RFDDES {

/// The slices whose values decide the selection are solved first, and wait for their turn.
class SliceQueue {
 public:
  /// `slices` divide the subintervals of the selection. The target is in the caller's units.
  SliceQueue(const RowPencil& input, Selection& selection, double target, const std::vector<Subinterval>& slices,
             std::function<void(Slice)> consume);

  [[nodiscard]] const std::vector<Subinterval>& toSolve() const { return toSolve_; }
  /// Collective. Takes the next of those.
  void add(Slice slice);

 private:
  const RowPencil& input_;
  Selection& selection_;
  double target_;
  std::function<void(Slice)> consume_;
  std::vector<Range> positions_;  ///< Of each slice.
  std::vector<int> order_;
  std::vector<Subinterval> toSolve_;
  std::map<long long, double> values_;  ///< By position, until the selection is decided.
  std::map<int, Slice> waiting_;
  int solved_ = 0;
  int passed_ = 0;
};

}  // namespace RFDDES
