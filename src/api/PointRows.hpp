// The rows of a Tpetra matrix unknown by unknown, also where it stores them in blocks.
#pragma once

#include <vector>

#include "RFDDES_Solver.hpp"
#include "kernels/Sparse.hpp"

namespace RFDDES {

/// Whether the row and column maps of the matrix list blocks of unknowns. Its domain and range maps never do.
bool isBlockMatrix(const Matrix& matrix);

/// What this rank holds of a fill-complete matrix.
struct PointRows {
  explicit PointRows(const Matrix& matrix);

  std::vector<long long> rowIndices;  ///< Global, as in the range map.
  std::vector<long long> columnIndices;
  Sparse entries;  ///< By their places in those two lists.
};

/// A hash of those.
std::size_t fingerprintOf(const Matrix& matrix);

}  // namespace RFDDES
