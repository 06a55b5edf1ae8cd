// Spares the count at the lower end of an interval that starts at or below zero. Most pencils have no eigenvalue under
// that, and once as many pairs are found as the upper end counts, none can be. The request is in our terms.
#pragma once

#include <optional>

#include "spectrum/Slice.hpp"

namespace RFDDES {

/// Collective. A selection whose subinterval `isPresumed`, if a factorisation is worth the risk of a run in vain.
std::optional<Selection> presumeFromZero(Shifts& shifts, const Request& request);

/// Collective. Takes the slice with all pairs of a presumed subinterval. If any might lie under the lower end of the
/// request, as rigid modes do, it counts there after all and corrects the selection.
void settleLowerEnd(Shifts& shifts, const Request& request, const Slice& slice, Selection& selection);

}  // namespace RFDDES
