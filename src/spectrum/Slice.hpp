// Solves one subinterval of the spectrum.
#pragma once

#include <string>
#include <vector>

#include "accuracy/Accuracy.hpp"
#include "method/Start.hpp"
#include "setup/Problem.hpp"
#include "spectrum/Selection.hpp"

namespace RFDDES {

struct Slice {
  Modes modes;
  std::vector<Quality> qualities;
  /// The pairs that belong to the answer, by ascending value. Until halve(), a complex one stands twice, as in a count.
  std::vector<int> wanted;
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
  void halve();
};

/// What a slice takes over from its solve.
struct Inheritance {
  Start* start = nullptr;
  std::optional<double> startShift = std::nullopt;  ///< As in Selection.
  long long others = 0;      ///< The count of the other slices, if their vectors must be orthogonal to its own.
  bool isOnlySlice = false;  ///< So its work may serve a later solve.
};

/// Collective. All pairs are wanted, until keepSelected().
Slice solveSlice(Problem& problem, const Subinterval& subinterval, const Inheritance& inherited,
                 const Accuracy& accuracy, const Settings& settings, Monitor& monitor);

}  // namespace RFDDES
