// Where the load factors that a request asks for lie in the spectrum of the plain pencil. Every function is
// collective.
#pragma once

#include "counting/LoadCounter.hpp"
#include "spectrum/Selection.hpp"

namespace RFDDES {

/// The subinterval of a closed interval of load factors, whose ends may be infinite.
CountedSubinterval encloseLoads(LoadCounter& counter, double lower, double upper);

/// Where counts end, if a subinterval falls short of the loads from `lower` to `upper` for that reason, and G may have
/// more load factors out there.
std::optional<double> lastCountedLoad(LoadCounter& counter, const Subinterval& subinterval, double lower, double upper);

/// The smallest are the smallest positive ones. In no subinterval are the load factors further apart than by the factor
/// `widest`. Throws InputError if there are fewer than are asked for.
Selection selectLoadFactors(LoadCounter counter, const Request& request, double clusterWidth, double widest);

}  // namespace RFDDES
