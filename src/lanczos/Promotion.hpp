// Turns Ritz vectors of single precision into eigenvectors of double precision.
//
// Rounding has left two kinds of errors in them. Those along distant eigenvectors spoil the residual, and one step
// x -= (A - sigma M)^-1 (A x - lambda M x) removes them; only its residual needs double precision. Those along each
// other spoil the orthogonality and the small values, and Rayleigh-Ritz removes them.
#pragma once

#include <vector>

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// Collective. The values ascend, and so do those of the result. Dependent directions are dropped.
Modes promoted(const Pencil& pencil, const ShiftedFactor& factor, const std::vector<double>& values,
               PanelsOf<float> vectors);

}  // namespace RFDDES
