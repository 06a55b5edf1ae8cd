// Finds out whether M is definite, semidefinite to the rounding of its entries, or neither.
#pragma once

#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// Collective. The scales of the pencil, with all that they say of M. Throws InputError if M is indefinite, or first
/// UnstableDecomposition if the pencil has subdomains, since only pivoting can count the negative eigenvalues.
Scales checkMass(const RowPencil& input, const SplitPencil& pencil);

}  // namespace RFDDES
