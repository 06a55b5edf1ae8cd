// Bounds the error of each eigenvalue in a subinterval, however they cluster.
//
// The eigenvalues of the subinterval are those of diag(lambda) + C - P. C = X' R couples the vectors to each other, and
// P is what their errors along the eigenvectors outside add. |P_jl| <= sqrt(p_j p_l), where p_j bounds the error that
// pair j would have alone. An entry c between two values a gap apart moves them by at most min(c, c^2 / gap) (Kato and
// Temple), and in a cluster the moves of all entries in a row can have one sign, so they are summed.
#pragma once

#include <vector>

#include "accuracy/Accuracy.hpp"
#include "shifts/Subinterval.hpp"

namespace RFDDES {

/// Collective. Sets the bound of every pair. `coupling` is that of overlaps().
void boundErrors(const Pencil& pencil, const Subinterval& subinterval, const Accuracy& accuracy, const Modes& modes,
                 const std::vector<double>& coupling, std::vector<Quality>& qualities);

}  // namespace RFDDES
