// Automated multilevel substructuring with one level (Bennighof and Lehoucq, SIAM J. Sci. Comput. 25, 2004), as the
// RF-DDES paper compares with it: the interface basis comes from the first-order pencil (S(sigma), -S'(sigma)).
#pragma once

#include "method/Task.hpp"

namespace RFDDES {

/// Collective.
Modes amls(const Task& task);

}  // namespace RFDDES
