// The real pencil that stands for a complex one has each eigenvalue twice: with x, also i x is an eigenvector.
#pragma once

#include "spectrum/Slice.hpp"

namespace RFDDES {

/// Keeps every other wanted pair, for an answer without vectors.
void halveValues(Slice& slice);

/// Collective. Keeps one pair for each complex eigenvalue. The vectors have the rows of the input.
/// Those that stay are nearly orthonormal as complex vectors.
void halve(Slice& slice, const Metric& metric);

}  // namespace RFDDES
