// Solves several slices of the spectrum at once, each on its own group of ranks.
#pragma once

#include <functional>
#include <vector>

#include "spectrum/Slice.hpp"

namespace RFDDES {

/// Collective. Group g solves the slices g, g + groups, ... Every rank then gets each slice, in order, through
/// `consume`: with the rows of `input` if `withVectors`, and else with no vectors.
void solveInGroups(const RowPencil& input, const std::vector<Subinterval>& subintervals, int groups,
                   const Accuracy& accuracy, const Settings& settings, bool withVectors, Monitor& monitor,
                   const std::function<void(Slice)>& consume);

}  // namespace RFDDES
