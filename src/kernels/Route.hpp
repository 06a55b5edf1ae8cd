// A plan for sending items to other ranks, on Tpetra's Distributor. This header keeps Tpetra out of its users.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "support/Comm.hpp"

namespace RFDDES {

/// Every call that sends is collective. Items arrive in the order of the ranks, and consist of whole ints.
class Route {
 public:
  Route() = default;
  /// Item i goes to rank targets[i]. They ascend, and none is this rank: Trilinos 13 misplaces lists that a
  /// rank sends to itself.
  Route(Comm comm, const std::vector<int>& targets);

  [[nodiscard]] int arrivals() const { return arrivals_; }
  /// Those of them that come from lower ranks.
  [[nodiscard]] int arrivalsFromBelow() const { return fromBelow_; }

  /// Each item has `width` entries. sendBack() goes the other way.
  template <class T>
  void send(const T* items, std::size_t width, T* arrived) const {
    move(items, wordsOf<T>() * width, arrived, false);
  }
  template <class T>
  void sendBack(const T* arrived, std::size_t width, T* items) const {
    move(arrived, wordsOf<T>() * width, items, true);
  }
  template <class T>
  [[nodiscard]] std::vector<T> sent(const std::vector<T>& items) const {
    std::vector<T> arrived(arrivals_);
    send(items.data(), 1, arrived.data());
    return arrived;
  }

  /// Item i is a list of lengths[i] entries. `arrivingLengths` is what sent() makes of those.
  template <class T>
  void sendLists(const T* entries, const std::vector<int>& lengths, T* arrived,
                 const std::vector<int>& arrivingLengths) const {
    moveLists(entries, lengths, arrived, arrivingLengths, wordsOf<T>());
  }

 private:
  template <class T>
  static constexpr std::size_t wordsOf() {
    static_assert(sizeof(T) % sizeof(int) == 0);  // NOLINT(bugprone-sizeof-expression)
    return sizeof(T) / sizeof(int);               // NOLINT(bugprone-sizeof-expression)
  }
  void move(const void* source, std::size_t words, void* target, bool back) const;
  void moveLists(const void* source, const std::vector<int>& lengths, void* target,
                 const std::vector<int>& arrivingLengths, std::size_t words) const;

  struct Plan;
  Comm comm_;
  std::shared_ptr<Plan> plan_;  ///< Null on one rank, where no call reaches MPI.
  int departures_ = 0;
  int arrivals_ = 0;
  int fromBelow_ = 0;
};

}  // namespace RFDDES
