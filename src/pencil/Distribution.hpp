// Moves the rows of a pencil to the ranks of their subdomains, and lays them out in the order of the separator tree.
#pragma once

#include <vector>

#include "pencil/Decomposition.hpp"

namespace RFDDES {

/// Collective. Fills in the subdomains, the interface and the way back to the input, and analyses their elimination
/// unless that was done before. Returns the positions of the unknowns that this rank owns and leaves to the Schur
/// solver.
std::vector<Position> distribute(const RowPencil& pencil, Decomposition& decomposition);

}  // namespace RFDDES
