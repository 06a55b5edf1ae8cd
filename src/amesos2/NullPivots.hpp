// Finds where a symmetric matrix is singular, by MUMPS's detection of null pivots.
#pragma once

#include <vector>

#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// Collective. Takes this rank's entries of one triangle, which are summed. Returns on rank 0 the rows that had nothing
/// above `threshold` left when elimination with pivoting came to them.
std::vector<int> nullPivots(const Comm& comm, int size, const std::vector<Entry>& entries, double threshold);

}  // namespace RFDDES
