// The eigenproblem of one subdomain, solved as a pencil of its own by shift-and-invert Lanczos, as in the paper.
#pragma once

#include "method/Settings.hpp"
#include "pencil/Decomposition.hpp"

namespace RFDDES {

/// The `count` eigenvectors of (B_j, M_B) nearest to `value`, or all if there are fewer. Runs on this rank alone.
/// A subdomain may be too small to show what is typical of the `whole` pencil, or how that was rounded.
Dense localEigenvectors(const Subdomain& subdomain, const Scales& whole, double value, int count,
                        const Settings& outer);

}  // namespace RFDDES
