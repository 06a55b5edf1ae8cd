// RF-DDES at the bottom of the spectrum, where a filter with a real pole supplies the bases of all levels of the tree:
// first those of the subdomains, and then those of the separators. doc/method.md has the steps.
#pragma once

#include "method/Task.hpp"

namespace RFDDES {

/// Collective.
ReductionGoal reductionGoalFor(const SplitPencil& pencil, const Subinterval& subinterval, const Accuracy& accuracy);

/// Collective. The pencil must be definite at the lower end of the subinterval.
Modes sampledRfDdes(const Task& task, Sampling sampling);

}  // namespace RFDDES
