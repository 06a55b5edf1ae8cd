// The entries of one multifrontal factor. They are filled piece by piece, and the earliest go to disk when their store
// needs the room.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "ldlt/Sweep.hpp"
#include "storage/Store.hpp"
#include "support/Underflow.hpp"

namespace RFDDES {

template <class T>
class FactorArray : public Tenant {
 public:
  /// The tree must outlive it. A page takes no memory until it is written.
  FactorArray(const FrontTree& tree, std::shared_ptr<Store> store)
      : Tenant(std::move(store), 0, Kind::factor), tree_(tree), entries_(tree.factorEntries()) {}

  /// Makes room for the next piece, and returns its place. The earlier ones must be complete.
  T* open() {
    complete_ = opened_;
    grow(static_cast<double>(bytesOf(opened_)));
    return entries_.data() + start(opened_++);
  }
  void close() { complete_ = opened_; }

  /// Fills the next piece with these entries, rounded.
  template <class Exact>
  void appendRounded(const Exact* entries) {
    const Offset count = start(opened_ + 1) - start(opened_);
    T* const target = open();
    const FlushSubnormals<T> flush;
    std::transform(entries, entries + count, target, [](Exact entry) { return static_cast<T>(entry); });
    close();
  }

  /// Has the system start on what a sweep in that direction reads first.
  void prefetch(Direction direction) const { records_.prefetch(direction); }

  /// As for Stretches.
  void forEachStretch(Direction direction, const std::function<void(const Stretch<T>&)>& visit) const {
    const int onDisk = records_.size();
    const bool forward = direction == Direction::forward;
    const Stretch<T> resident{entries_.data() + start(onDisk), onDisk, complete_};
    if (!forward && onDisk < complete_) visit(resident);
    const Buffer<T> buffer(largestOnDisk_);
    for (int k = 0; k < onDisk; ++k) {
      const int piece = forward ? k : onDisk - 1 - k;
      records_.read(piece, buffer.data(), direction);
      visit({buffer.data(), piece, piece + 1});
    }
    if (forward && onDisk < complete_) visit(resident);
  }

 private:
  [[nodiscard]] Offset start(int piece) const { return tree_.pieces()[piece].entry; }
  [[nodiscard]] std::size_t bytesOf(int piece) const { return sizeof(T) * (start(piece + 1) - start(piece)); }

  double leave(double wanted) override {
    double freed = 0;
    while (freed < wanted && records_.size() < complete_) {
      const int piece = records_.size();
      records_.append(store()->file(), entries_.data() + start(piece), bytesOf(piece));
      largestOnDisk_ = std::max(largestOnDisk_, start(piece + 1) - start(piece));
      freed += static_cast<double>(bytesOf(piece));
      // With the piece before, so that the page between the two goes too.
      const Offset first = start(std::max(0, piece - 1));
      dropPages(entries_.data() + first, sizeof(T) * (start(piece + 1) - first));
    }
    return freed;
  }

  const FrontTree& tree_;
  Buffer<T> entries_;
  Records records_;  ///< The first pieces.
  Offset largestOnDisk_ = 0;
  int opened_ = 0;
  int complete_ = 0;
};

}  // namespace RFDDES
