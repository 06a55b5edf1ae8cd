// Compares a distributed matrix with its transpose.
#pragma once

#include <vector>

#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// An entry that differs from its mirror image.
struct Mismatch {
  int row;     ///< Local.
  int column;  ///< Global.
  double value;
  double mirrored;
};

/// Collective. Replaces canonical rows with global column numbers by the mean of the matrix and its transpose, and
/// returns the entries above the diagonal that differed from their mirror by more than `tolerance` of their size.
std::vector<Mismatch> symmetrise(Sparse& matrix, const Comm& comm, const std::vector<int>& offsets, double tolerance);

}  // namespace RFDDES
