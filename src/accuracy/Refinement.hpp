// Turns any first pass into an answer that is complete and accurate, or says what it lacks.
#pragma once

#include <string>
#include <vector>

#include "accuracy/Accuracy.hpp"
#include "kernels/Random.hpp"
#include "pencil/SplitPencil.hpp"
#include "shifts/Shifts.hpp"
#include "support/Monitor.hpp"

namespace RFDDES {

struct Refined {
  Modes modes;
  std::vector<Quality> qualities;
  double orthogonality = 0;
  int steps = 0;
  std::string failure;  ///< Empty if the pairs are the subinterval's, all of them, and accurate.
};

/// Collective. Measures the pairs and changes none of their vectors.
Refined inspect(const SplitPencil& pencil, Shifts& shifts, const Subinterval& subinterval, const Accuracy& accuracy,
                Modes modes);

/// Collective. Corrects the inaccurate pairs while that helps; then it keeps the accurate ones, and seeks the rest by
/// shift-and-invert Lanczos on the whole pencil.
Refined refine(const SplitPencil& pencil, Shifts& shifts, const Subinterval& subinterval, const Accuracy& accuracy,
               Modes modes, const SearchHints& hints, Random& random, Monitor& monitor);

}  // namespace RFDDES
