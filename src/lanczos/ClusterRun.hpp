// Finds some of the eigenpairs in a cluster that is too narrow to divide, and leaves the others alone.
#pragma once

#include <memory>

#include "counting/Subinterval.hpp"
#include "kernels/Random.hpp"
#include "support/Monitor.hpp"

namespace RFDDES {

/// Collective. Adds pairs to `modes` until it has as many as the subinterval counts, or no more can be found. Returns a
/// factor that is far enough from the cluster to measure them with.
std::shared_ptr<ShiftedFactor> sampleCluster(const Pencil& pencil, const Subinterval& subinterval, Modes& modes,
                                             Random& random, Monitor& monitor);

}  // namespace RFDDES
