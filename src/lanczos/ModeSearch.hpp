// Finds the eigenpairs of a pencil in a subinterval by shift-and-invert block Lanczos, slice by slice (after Grimes,
// Lewis and Simon, SIAM J. Matrix Anal. Appl. 15, 1994). Inertia cuts the slices and shows where pairs are still
// missing.
//
// It solves the projected pencil of RF-DDES, and on the whole pencil supplies whatever another method has missed.
#pragma once

#include "kernels/Random.hpp"
#include "lanczos/SearchGoal.hpp"
#include "shifts/Shifts.hpp"
#include "support/Monitor.hpp"

namespace RFDDES {

/// Collective. Adds pairs to `modes`, all of which lie in the subinterval, until it has as many as the subinterval
/// counts or no more can be found.
void searchModes(Shifts& shifts, const Subinterval& subinterval, const SearchGoal& goal, const SearchHints& hints,
                 Modes& modes, Random& random, Monitor& monitor);

}  // namespace RFDDES
