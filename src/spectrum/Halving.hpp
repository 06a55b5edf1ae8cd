// The real pencil that stands for a complex one has each eigenvalue twice: with x, also i x is an eigenvector.
#pragma once

#include "spectrum/Slice.hpp"

namespace RFDDES {

constexpr const char* coincidingVectors = "Some eigenvectors are complex multiples of others.";

/// Keeps every other wanted pair, for an answer without vectors.
void halveValues(Slice& slice);

/// Collective. Keeps one wanted pair for each complex eigenvalue, and no other. The vectors have the rows of the input.
/// Those that stay are independent as complex vectors, but not yet orthogonal.
void halve(Slice& slice, const Metric& metric);

}  // namespace RFDDES
