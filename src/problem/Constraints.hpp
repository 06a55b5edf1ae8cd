// Restricts a pencil to the M-orthogonal complement of some vectors Y, by a Lagrange multiplier for each:
//
//     [ A    M Y ]            [ M  0 ]
//     [ Y'M   0  ]  - lambda  [ 0  0 ]
//
// The finite eigenvalues of this are those on the complement, whether or not Y holds eigenvectors.
#pragma once

#include "problem/RowPencil.hpp"

namespace RFDDES {

/// Collective. `vectors` has the rows of the pencil, and entries near 1. Those that depend on others, or have no mass,
/// add no constraint.
RowPencil constrained(RowPencil pencil, Dense vectors);

/// What eliminating a row leaves in that of a multiplier, for each unit of the squared entry between them.
std::vector<double> flexibilities(const RowPencil& pencil);

/// Collective. The same problem with multipliers in A. The matrices have global column numbers, and `sizes` is for
/// their rows. The backward error and the reach of the spectrum stay those of the caller's matrices.
RowPencil withMultipliers(const RowPencil& pencil, SparsePair matrices, std::vector<double> sizes);

}  // namespace RFDDES
