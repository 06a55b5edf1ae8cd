// RF-DDES: Kalantzis, Xi and Saad, "Beyond automated multilevel substructuring: domain decomposition with rational
// filtering". Here each subdomain expands as far as it needs; doc/method.md says where else this differs from the
// paper.
#pragma once

#include "method/Task.hpp"

namespace RFDDES {

/// Collective.
Modes rfDdes(const Task& task);

}  // namespace RFDDES
