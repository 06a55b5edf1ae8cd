// The vertices of a separator in a binary heap, by what moving each would gain.
#pragma once

#include <cstdint>
#include <vector>

#include "support/Hash.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// Equal gains come in an order that looks random, which finds lighter separators than the latest or earliest first.
class GainQueue {
 public:
  explicit GainQueue(int vertices) : places_(vertices) {}

  [[nodiscard]] bool empty() const { return heap_.empty(); }
  void clear() {
    heap_.clear();
    added_ = 0;
  }
  void add(int vertex, int gain) {
    heap_.emplace_back();
    lift(length(heap_) - 1, {gain * unit + static_cast<std::int64_t>(scrambled(++added_ + vertex) >> 33U), vertex});
  }
  /// Adds to the gain of a vertex that is in the queue.
  void raise(int vertex, int gain) { lift(places_[vertex], {heap_[places_[vertex]].key + gain * unit, vertex}); }

  int takeBest() {
    const int best = heap_[0].vertex;
    const int last = length(heap_) - 1;
    int place = 0;
    for (int child = 1; child < last; place = child, child = 2 * child + 1) {
      child += child + 1 < last && heap_[child + 1].key > heap_[child].key ? 1 : 0;
      put(place, heap_[child]);
    }
    lift(place, heap_[last]);
    heap_.pop_back();
    return best;
  }

 private:
  static constexpr std::int64_t unit = std::int64_t{1} << 32U;
  struct Item {
    std::int64_t key;
    int vertex;
  };

  void put(int place, Item item) {
    heap_[place] = item;
    places_[item.vertex] = place;
  }
  void lift(int place, Item item) {
    for (; place > 0 && heap_[(place - 1) / 2].key < item.key; place = (place - 1) / 2) {
      put(place, heap_[(place - 1) / 2]);
    }
    put(place, item);
  }

  std::vector<Item> heap_;
  std::vector<int> places_;
  std::uint64_t added_ = 0;
};

}  // namespace RFDDES
