// Finds the vectors z with A z = M z = 0, to the rounding of the entries, and takes them out of a pencil.
//
// Any multiple of such a z can be added to an eigenvector. Holding an unknown at zero where z is not picks one
// multiple, so it changes no eigenvalue.
#pragma once

#include <vector>

#include "pencil/SplitPencil.hpp"

namespace RFDDES {

struct NullRows {
  std::vector<int> rows;  ///< Of the input, on this rank. Each holds one null vector.
  double residual = 0;    ///< How far those vectors are from null, relatively and on average.
  double spread = 1;      ///< The most by which one of them is longer than its entry in its row, in units of the rows.
};

/// Collective. Once the rows are held, there may be more; if no rank has any, there are none. `pencil` is the
/// decomposition of `input`. Throws UnstableDecomposition.
NullRows rowsToHold(const RowPencil& input, const SplitPencil& pencil);

}  // namespace RFDDES
