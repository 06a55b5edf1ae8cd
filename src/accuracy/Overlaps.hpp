// Measures approximate eigenpairs against each other.
#pragma once

#include <vector>

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// One entry for each pair.
struct Overlaps {
  std::vector<double> orthogonality;  ///< The largest entry in its row of |X' M X - I|.
  std::vector<double> coupling;       ///< No less than the length of X' r: its residual along the other vectors.
};

/// Collective. Multiplies every vector by a few random combinations of the vectors. Orthogonality is measured against
/// the blocks from `firstNew` on. That errs on the large side, so the entries that it leaves above `enough` are
/// computed.
Overlaps overlaps(const Pencil& pencil, const Modes& modes, int firstNew, double enough);

}  // namespace RFDDES
