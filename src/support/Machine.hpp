// What the machine offers to a solve.
#pragma once

#include <string>

#include "support/Comm.hpp"

namespace RFDDES {

constexpr double gibibyte = 1 << 30;

/// Collective. The bytes that each rank can count on. The node's memory, and the limit of every control group that
/// the rank is in, are each divided among the ranks that share them. `root` is put before /proc and /sys.
double memoryPerRank(const Comm& comm, const std::string& root = "");

}  // namespace RFDDES
