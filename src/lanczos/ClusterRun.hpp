// Finds some of the eigenpairs in a cluster that is too narrow to divide, and leaves the others alone.
#pragma once

#include "kernels/Random.hpp"
#include "shifts/Shifts.hpp"
#include "support/Monitor.hpp"

namespace RFDDES {

/// Collective. Adds pairs to `modes` until it has as many as the subinterval counts, or no more can be found.
void sampleCluster(Shifts& shifts, const Subinterval& subinterval, Modes& modes, Random& random, Monitor& monitor);

}  // namespace RFDDES
