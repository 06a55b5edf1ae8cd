// The eigenproblem of one subdomain, solved as a pencil of its own by shift-and-invert Lanczos, as in the paper.
#pragma once

#include "method/Task.hpp"

namespace RFDDES {

/// The `count` eigenvectors of (B_j, M_B) nearest to `value`, or all if there are fewer. It is a whole solve on this
/// rank alone, so it must not be called from threads.
Dense localEigenvectors(const Task& task, const Subdomain& subdomain, double value, int count);

}  // namespace RFDDES
