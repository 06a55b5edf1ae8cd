// The eigenproblem of one subdomain, solved as a pencil of its own by shift-and-invert Lanczos, as in the paper.
#pragma once

#include "method/Settings.hpp"
#include "partition/Decomposition.hpp"

namespace RFDDES {

/// The `count` eigenvectors of (B_j, M_B) nearest to `value`, or all if there are fewer. Runs on this rank alone.
/// `entryError` is that of the whole pencil.
Dense localEigenvectors(const Subdomain& subdomain, double entryError, double value, int count, const Settings& outer);

}  // namespace RFDDES
