// One run of shift-and-invert block Lanczos, aimed at a segment of the spectrum whose count is known.
#pragma once

#include "lanczos/SearchGoal.hpp"
#include "shifts/Subinterval.hpp"

namespace RFDDES {

struct Segment {
  double lower = 0;
  double upper = 0;
  long long missing = 0;  ///< Its eigenvalues that are still to be found.
};

struct RunResult {
  Modes modes;  ///< Accurate, new, and orthogonal to those already found. They may lie anywhere in the subinterval.
  int lanczosVectors = 0;
  /// As many copies of one eigenvalue as the block has columns turned up, so there may be more.
  bool blockTooNarrow = false;
};

struct RunPlan {
  Dense start;              ///< The first block, in the units where M has a unit diagonal.
  int expectedVectors = 0;  ///< The first look at the Ritz pairs comes after so many.
  int mostVectors = 0;
};

/// Collective. Stops when the missing pairs have converged, when no more are coming, or at the most vectors.
RunResult runAtShift(const Pencil& pencil, const ShiftedFactor& factor, const Segment& segment,
                     const Subinterval& subinterval, const SearchGoal& goal, const Modes& found, RunPlan plan);

}  // namespace RFDDES
