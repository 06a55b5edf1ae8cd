// What the machine offers to a solve.
#pragma once

#include "support/Comm.hpp"

namespace RFDDES {

/// Collective. The bytes that each rank can count on: its node's memory, or its container's, over the ranks there.
double memoryPerRank(const Comm& comm);

}  // namespace RFDDES
