// What the program knows about a solve, beyond the report of the library.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace RFDDES {

struct RunRecord {
  int size = 0;
  int ranks = 1;
  long long peakMemoryBytes = 0;
  double readSeconds = 0;
  double solveSeconds = 0;
  double writeSeconds = 0;
  double totalSeconds = 0;
  /// For each mode, the running share of the effective mass along each axis; or none.
  std::vector<std::array<double, 3>> massShares = {};
  std::string meshPath = {};  ///< Of the deck that was used, named or not.
};

}  // namespace RFDDES
