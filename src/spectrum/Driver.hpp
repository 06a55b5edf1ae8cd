// A whole solve: count, cut the spectrum into slices, solve each, and join them.
#pragma once

#include "spectrum/Answer.hpp"

namespace RFDDES {

/// Collective. The request is in the caller's units. The outcome is in the monitor's report. Returns Start::isLowest
/// for the next solve.
bool solveRequest(Problem& problem, const Request& request, Start start, const Settings& settings,
                  const Delivery& delivery, Monitor& monitor);

}  // namespace RFDDES
