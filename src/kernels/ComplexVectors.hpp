// Makes complex eigenvectors of the real ones of a pencil that stands for a Hermitian one. Field.hpp has their layout.
#pragma once

#include <vector>

#include "kernels/Orthonormalise.hpp"
#include "kernels/Panels.hpp"

namespace RFDDES {

/// The vectors, and beside them i times each.
Dense withTurned(const View& x);

/// Collective. Of vectors that are orthonormal as real ones, at least half are independent as complex ones. Returns the
/// most independent half, rounded up, in their order and made orthonormal; and their numbers in `columns`.
Panels complexHalf(const Metric& metric, const Panels& vectors, std::vector<int>* columns = nullptr);

/// Collective. Makes vectors orthonormal as complex ones, unless random combinations show them to be so to `enough`.
/// Returns what those show of the ones that it has left alone, or infinity if the vectors are not independent.
double orthonormaliseAsComplex(const Metric& metric, Panels& vectors, double enough);

}  // namespace RFDDES
