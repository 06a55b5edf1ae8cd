// Solves one subinterval of the spectrum.
#pragma once

#include <string>
#include <vector>

#include "accuracy/Accuracy.hpp"
#include "counting/Counting.hpp"
#include "spectrum/Problem.hpp"

namespace RFDDES {

struct Slice {
  Modes modes;
  std::vector<Quality> qualities;
  std::vector<int> wanted;  ///< The pairs that belong to the answer, by ascending value.
  long long certified = 0;  ///< How many of them there must be.
  double orthogonality = 0;
  int iterations = 0;
  std::string failure;
  /// Fetches the rows of the input from the vectors; null if they have these rows already.
  const Exchange* toInput = nullptr;

  /// Collective. Gives the vectors the rows of the input, of which this rank has `rows`.
  void moveToInput(int rows);
  /// Of all the pairs of its subinterval, which has these positions in a selection, keeps wanted those that are
  /// selected.
  void keepSelected(const Range& positions, const Selection& selection);
};

/// Collective. All pairs are wanted, until keepSelected(). `keepsWork` lets the problem remember what a second solve
/// could start from.
Slice solveSlice(Problem& problem, CountedSubinterval subinterval, const Accuracy& accuracy, const Settings& settings,
                 bool keepsWork, Monitor& monitor);

}  // namespace RFDDES
