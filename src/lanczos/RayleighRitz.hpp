// Rayleigh-Ritz on explicit vectors, and the correction step built on it.
#pragma once

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// Collective. X' mix X, for X = [blocks].
Dense projected(const Pencil& pencil, const Mix& mix, const std::vector<Block>& blocks);

/// Collective. The Ritz pairs of the span of `vectors`, ascending. Dependent directions are dropped. `shift` should be
/// near the values, which then keep more digits.
Modes rayleighRitz(const Pencil& pencil, Panels vectors, double shift);

/// Collective. One step x -= (A - sigma M)^-1 (A x - lambda M x), then Rayleigh-Ritz in the complement of `accurate`.
/// The step damps each error by its distance from sigma, and removes any part in the null space of M.
Modes corrected(const Pencil& pencil, const ShiftedFactor& factor, Modes modes, const Panels& accurate);

}  // namespace RFDDES
