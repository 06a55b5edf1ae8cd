// What RF-DDES costs, in the units of tuning/RunCosts.hpp and fitted to the same cases. All functions are collective.
#pragma once

#include "pencil/SplitPencil.hpp"
#include "tuning/ReductionGoal.hpp"
#include "tuning/Settings.hpp"

namespace RFDDES {

/// The most pairs that one slice should have with the complex filter.
double longestForRfDdes(const SplitPencil& pencil);

/// All slices of `count` pairs with the complex filter, with so many eigenvalues `below` them.
double rfDdesCost(const SplitPencil& pencil, long long count, long long below);

/// Their share of making them orthogonal to so many others, which the vectors of Lanczos are by themselves.
double joiningCost(const SplitPencil& pencil, long long count, long long others);

/// The lowest `count` pairs with bases from samples.
double sampledCost(const SplitPencil& pencil, long long count, const ReductionGoal& goal, Sampling sampling);

/// Choice::bytes for one slice. The goal matters only with sampling.
double firstPassBytes(const SplitPencil& pencil, const Choice& choice, long long count, long long below,
                      const ReductionGoal& goal);

}  // namespace RFDDES
