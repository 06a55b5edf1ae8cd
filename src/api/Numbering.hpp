// Turns the global indices of a Tpetra map into the solver's numbers, which run rank by rank from 0.
#pragma once

#include <Tpetra_Map_fwd.hpp>
#include <string>
#include <vector>

#include "support/Comm.hpp"

namespace RFDDES {

/// Tpetra's Directory can do this, but a rank that ran out of memory in it would leave the others waiting there.
/// Every call is collective.
class Numbering {
 public:
  /// The map has fewer elements than an int can count.
  Numbering(const Tpetra::Map<>& map, Comm comm);

  /// Whether no index occurs on two ranks.
  [[nodiscard]] bool oneToOne() const;
  /// The first number of each rank, and then the total.
  [[nodiscard]] const std::vector<int>& offsets() const { return offsets_; }
  /// The number of each index. Throws InputError, which says that `owner` has it, for one that the map lacks.
  [[nodiscard]] std::vector<int> numbersOf(const std::vector<long long>& indices, const std::string& owner) const;

 private:
  struct Record {
    long long index;
    long long number;
  };
  /// With -1 for those.
  [[nodiscard]] std::vector<int> lookUp(const std::vector<long long>& indices) const;
  [[nodiscard]] int keeperOf(long long index) const;

  const Tpetra::Map<>& map_;
  Comm comm_;
  std::vector<int> offsets_;
  bool consecutive_;             ///< The numbers are the indices less the least, so no records are needed.
  std::vector<Record> records_;  ///< Those that this rank keeps, by ascending index.
};

}  // namespace RFDDES
