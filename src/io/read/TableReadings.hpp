// The ways in which one table of numbers can be read, and the choice among them.
#pragma once

#include <string>
#include <vector>

#include "io/read/LooseMatrix.hpp"
#include "io/read/ReadAs.hpp"

namespace RFDDES {

struct TableForm {
  bool dense = false;
  bool skipsFirstRow = false;
  bool skipsFirstColumn = false;
};

/// For a message, as "a dense matrix below a heading".
std::string describe(TableForm form);

struct TableReading {
  TableForm form;
  LooseMatrix matrix;
  std::vector<std::string> notes;
};

struct TableReadings {
  std::vector<TableReading> readings;  ///< Those that every line fits; at least one.
  std::string fault;                   ///< Why the most usual reading is not among them, if it is not.

  /// Drops those that `readAs` excludes, unless that leaves none: the word may be meant for the other file.
  void narrow(const ReadAs& readAs);
  [[nodiscard]] bool isCertain() const { return readings.size() == 1 && fault.empty(); }
  /// Removes the only one that gives a Hermitian matrix, or throws InputError. `symmetries` has one member for each,
  /// from all ranks, unless the reading is certain.
  TableReading take(const std::vector<LooseMatrix::Symmetry>& symmetries);
};

}  // namespace RFDDES
