// Shrinks a finished interior basis to what the eigenvectors in the range need of it.
//
// A Krylov space holds more than its solutions use. In coordinates that diagonalise the interior block the solutions
// are known for every lambda, q_i = theta g_i / (delta_i - theta), so their principal directions come cheaply.
#pragma once

#include "interior/ExpansionGoal.hpp"
#include "kernels/Lapack.hpp"

namespace RFDDES {

/// Takes the Ritz values delta, ascending, and the loads g of a sample of boundary values, one per column. Returns
/// fewer Ritz values, with their vectors in the given coordinates. Pairs in or near the range stay as they are.
DenseEigenpairs compress(const std::vector<double>& values, const View& loads, const ExpansionGoal& goal);

}  // namespace RFDDES
