#include "spectrum/SliceQueue.hpp"

#include <utility>

namespace RFDDES {

SliceQueue::SliceQueue(const RowPencil& input, Selection& selection, double target,
                       const std::vector<Subinterval>& slices, std::function<void(Slice)> consume)
    : input_(input), selection_(selection), target_(target), consume_(std::move(consume)) {
  for (long long first = 0; positions_.size() < slices.size(); first = positions_.back()[1]) {
    positions_.push_back({first, first + slices[positions_.size()].count()});
  }
  order_ = orderBy(length(slices), [&](int k) { return !selection.dependsOn(positions_[k]); });
  toSolve_ = picked(slices, order_);
}

void SliceQueue::add(Slice slice) {
  const int number = order_[solved_++];
  for (int k = 0; selection_.undecided > 0 && k < length(slice.wanted); ++k) {
    values_[positions_[number][0] + k] = input_.callersValue(slice.modes.values[slice.wanted[k]]);
  }
  if (solved_ == length(order_) || !selection_.dependsOn(positions_[order_[solved_]])) {
    selection_.decide(std::exchange(values_, {}), target_, input_.form.copies());
  }
  // The decomposition that its vectors refer to may not last until its turn.
  if (selection_.undecided > 0 || number != passed_) slice.moveToInput(input_.rows());
  waiting_.emplace(number, std::move(slice));
  for (; selection_.undecided == 0 && waiting_.count(passed_) > 0; ++passed_) {
    Slice next = std::move(waiting_.extract(passed_).mapped());
    next.keepSelected(positions_[passed_], selection_);
    consume_(std::move(next));
  }
}

}  // namespace RFDDES
