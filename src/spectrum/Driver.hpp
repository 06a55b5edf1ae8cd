// A whole solve: count, cut the spectrum into slices, solve each, and join them.
#pragma once

#include "spectrum/Answer.hpp"

namespace RFDDES {

/// Collective. The request is in the caller's units. The outcome is in the monitor's report.
void solveRequest(Problem& problem, Request request, const Settings& settings, const Delivery& delivery,
                  Monitor& monitor);

/// Collective. The least and the most eigenvalues that the interval of the request may hold.
Range countRequest(Problem& problem, const Request& request, Monitor& monitor);

}  // namespace RFDDES
