// Linear systems with the shifted matrix, as the caller has posed it.
#pragma once

#include "setup/Problem.hpp"

namespace RFDDES {

/// Collective. Overwrites loads on the rows of the input by (A - shift M)^-1 times them, all in the caller's units. The
/// factor stays with its owner. Throws InputError if the matrix is singular to rounding.
void solveShifted(Problem& problem, double shift, const View& x, Monitor& monitor);

}  // namespace RFDDES
