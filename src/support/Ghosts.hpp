// Numbers the columns that a rank's rows have on other ranks.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// Numbers the remote columns as they turn up. The rows of a mesh meet the same ones over and over, and an input that
/// is not distributed by its geometry has as many as local ones, so this is a hash table with open addressing.
class GhostTable {
 public:
  int numberOf(int column) {
    std::size_t slot = find(column);
    if (slots_[slot].first == column) return slots_[slot].second;
    slots_[slot] = {column, length(columns_)};
    columns_.push_back(column);
    if (4 * columns_.size() > slots_.size()) {
      slots_.assign(4 * slots_.size(), vacant);
      for (int k = 0; k < length(columns_); ++k) slots_[find(columns_[k])] = {columns_[k], k};
    }
    return length(columns_) - 1;
  }

  [[nodiscard]] const std::vector<int>& columns() const { return columns_; }

 private:
  static constexpr std::pair<int, int> vacant{-1, -1};

  [[nodiscard]] std::size_t find(int column) const {
    constexpr std::uint64_t goldenRatio = 0x9E3779B97F4A7C15;
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = (static_cast<std::uint64_t>(column) * goldenRatio >> 30U) & mask;
    while (slots_[slot].first != column && slots_[slot].first >= 0) slot = (slot + 1) & mask;
    return slot;
  }

  std::vector<std::pair<int, int>> slots_ = std::vector(64, vacant);
  std::vector<int> columns_;
};

/// Turns lists of global columns into local ones, for a rank that has `rows` rows from `first`. The others are numbered
/// after them, and returned in that order, which ascends. The `known` ones are among them in any case.
inline std::vector<int> localiseColumns(const std::vector<std::vector<int>*>& lists, int first, int rows,
                                        const std::vector<int>& known = {}) {
  GhostTable table;
  for (const int column : known) table.numberOf(column);
  for (std::vector<int>* list : lists) {
    for (int& column : *list)
      column = column >= first && column - first < rows ? column - first : rows + table.numberOf(column);
  }
  const std::vector<int> order = orderBy(length(table.columns()), [&](int k) { return table.columns()[k]; });
  std::vector<int> numbers = sequence(rows + length(order));
  for (int k = 0; k < length(order); ++k) numbers[rows + order[k]] = rows + k;
  for (std::vector<int>* list : lists) {
    for (int& column : *list) column = numbers[column];
  }
  return picked(table.columns(), order);
}

}  // namespace RFDDES
