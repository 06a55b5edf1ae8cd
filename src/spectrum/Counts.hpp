// Counts eigenvalues without computing them. Arguments are in the caller's units, and each result is the least and the
// most that rounding allows. Both functions are collective.
#pragma once

#include <vector>

#include "setup/Problem.hpp"
#include "spectrum/Selection.hpp"

namespace RFDDES {

/// In a closed interval.
Range countInterval(Problem& problem, double lower, double upper, Monitor& monitor);

/// Strictly below each shift.
std::vector<Range> countBelow(Problem& problem, const std::vector<double>& shifts, Monitor& monitor);

}  // namespace RFDDES
