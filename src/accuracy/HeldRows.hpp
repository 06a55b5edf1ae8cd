// Checks on the caller's own pencil that holding rows at zero has not changed an eigenpair.
//
// A held row takes up a reaction: the residual of its equation. If the row stands for a null vector, that is only
// rounding. The backward error cannot show this, since one penalty anywhere in A makes every residual look small.
#pragma once

#include <vector>

#include "accuracy/Accuracy.hpp"
#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// Collective. Adds the reactions to the qualities of the pairs (values, x), whose vectors are normalised. `step` is
/// (A - shift M)^-1 r for each. What rounding cannot explain counts as an error of the eigenvalue.
void measureReactions(const SplitPencil& pencil, const View& x, const double* values, const View& step, double shift,
                      std::vector<Quality>& qualities);

}  // namespace RFDDES
