// What the machine offers to a solve.
#pragma once

#include <string>

#include "support/Comm.hpp"

namespace RFDDES {

constexpr double gibibyte = 1 << 30;

/// Collective. The bytes that each rank can still get. What the node has free, and what is left of the limit of every
/// control group that the rank is in, are each divided among the ranks that share them. Files that the system caches
/// count as free. `root` is put before /proc and /sys.
double freeMemoryPerRank(const Comm& comm, const std::string& root = "");

/// Collective. The ranks on the node of this one.
int ranksOnNode(const Comm& comm);

/// The memory of this process that is resident now, and the most that has been.
double residentBytes();
double peakResidentBytes();

}  // namespace RFDDES
