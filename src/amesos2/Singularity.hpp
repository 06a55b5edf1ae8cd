// Finds out whether a factored symmetric matrix is singular to rounding, whatever the scaling of its unknowns.
//
// With F for the factor, two power iterations estimate spectral radii that no scaling D A D changes:
//
//   I - F^-1 A      iterative refinement. It keeps a null vector of A, however the factor has missed it.
//   |F^-1| |A|      the condition number under the best scaling: Bauer, Numer. Math. 5 (1963).
#pragma once

#include <functional>
#include <vector>

#include "kernels/Dense.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// Collective. Takes this rank's entries of one triangle. `solve` is as Mumps::solve, on `ownRows` consecutive rows.
template <class T>
bool isSingularToRounding(const Comm& comm, int ownRows, std::vector<int> rows, std::vector<int> columns,
                          const std::vector<T>& values, const std::function<void(const View&)>& solve);

}  // namespace RFDDES
