// Turns the eliminated columns of one front after the other into pieces of a factor.
#pragma once

#include <utility>

#include "ldlt/PartialFactor.hpp"
#include "support/Parallel.hpp"
#include "symbolic/Slabs.hpp"

namespace RFDDES {

template <class T>
class PieceWriter {
 public:
  /// Without an exact array, each piece serves the block of `keeping`, and is then rounded or dropped.
  PieceWriter(const FrontTree& tree, FactorArray<T>* array, FactorArray<SingleOf<T>>* rounded, const Keeping& keeping)
      : tree_(tree), array_(array), rounded_(rounded), keeping_(keeping) {}

  /// Calls done(first, end) as it finishes with a range of columns.
  template <class Done>
  void write(int f, const T* columns, const Done& done) {
    const Front& front = tree_.fronts()[f];
    if (array_ == nullptr && rounded_ == nullptr && keeping_.eliminated.columns == 0) return;
    for (int first = 0; first < front.pivots;) {
      const PieceStart& begin = tree_.pieces()[piece_];
      const PieceStart& end = tree_.pieces()[piece_ + 1];
      if (begin.front == f && begin.pivot == first) open(end.entry - begin.entry);
      const int last = end.front == f ? end.pivot : front.pivots;
      Strips(last - first, front.size, panelPivots).forEach([&](int top, int count) {
        const Offset entry = front.factor + frontEntries(front.size, first + top);
        storeSlabs(columns, front.size, first + top, first + top + count, place_ + (entry - begin.entry));
      });
      done(std::exchange(first, last), last);
      if (end.front == f || (end.front == f + 1 && end.pivot == 0)) close();
    }
  }

 private:
  void open(Offset entries) {
    if (array_ == nullptr && entries > capacity_) passing_ = Buffer<T>(capacity_ = entries);
    place_ = array_ != nullptr ? array_->open() : passing_.data();
  }

  void close() {
    const Stretches<T> piece = [&](const auto& visit) { visit({place_, piece_, piece_ + 1}); };
    if (array_ != nullptr) array_->close();
    if (keeping_.eliminated.columns > 0) sweep(tree_, piece, Direction::forward, keeping_.eliminated, keeping_.kept);
    if (rounded_ != nullptr) rounded_->appendRounded(place_);
    ++piece_;
  }

  const FrontTree& tree_;
  FactorArray<T>* array_;
  FactorArray<SingleOf<T>>* rounded_;
  const Keeping& keeping_;
  int piece_ = 0;
  T* place_ = nullptr;
  Buffer<T> passing_;
  Offset capacity_ = 0;
};

}  // namespace RFDDES
