// What the program knows about a solve, beyond the report of the library.
#pragma once

namespace RFDDES {

struct RunRecord {
  int size = 0;
  int ranks = 1;
  long long peakMemoryBytes = 0;
  double readSeconds = 0;
  double solveSeconds = 0;
  double writeSeconds = 0;
  double totalSeconds = 0;
};

}  // namespace RFDDES
