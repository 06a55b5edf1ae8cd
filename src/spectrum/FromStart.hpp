// Spares counts by what a start expects of the spectrum. The request is in our terms.
#pragma once

#include <optional>

#include "method/Start.hpp"
#include "spectrum/Selection.hpp"

namespace RFDDES {

/// Request::reach, if the estimates seem to be those of the wanted eigenvalues.
std::optional<double> expectedReach(const Request& request, const Start& start);

/// Collective. If the wanted eigenvalues seem to be the lowest of all, one count above them is enough: once that many
/// pairs are found under it, no other can be anywhere below. This is the selection, whose subinterval `isPresumed`
/// until then. `widest` is as for selectLoadFactors().
std::optional<Selection> presumeLowest(Shifts& shifts, const Request& request, const Start& start, double widest);

}  // namespace RFDDES
