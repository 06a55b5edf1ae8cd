// The order in which MUMPS eliminates a distributed matrix. Debian's MUMPS has no nested dissection of its own.
#pragma once

#include <cstddef>
#include <vector>

#include "support/Comm.hpp"

namespace RFDDES {

struct SchurOrder {
  std::vector<int> order;    ///< On rank 0, where MUMPS gathers the pattern for its analysis too.
  double factorEntries = 0;  ///< If no pivot is delayed. On every rank.
};

/// Collective. Whether a triangle, of which this rank holds so many entries, is as good as dense.
bool isNearlyFull(const Comm& comm, int size, std::size_t entries);

/// Collective. Takes this rank's entries of either triangle, numbered from 0.
SchurOrder schurOrder(const Comm& comm, int size, const std::vector<int>& rows, const std::vector<int>& columns);

}  // namespace RFDDES
