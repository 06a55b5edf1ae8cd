// Covers an interval with Lanczos runs from left to right. The inertia at each shift says how many eigenvalues the run
// must find on its left, and the run keeps those on its right that have converged by then.
#pragma once

#include <vector>

#include "Dense.hpp"
#include "Pencil.hpp"
#include "ShiftedFactor.hpp"

namespace Peer {

struct Eigenpairs {
  std::vector<double> values;
  Matrix vectors;
};

/// The interval must hold `count` eigenvalues. As in a code for vibrations, A and M are taken to be positive
/// semidefinite, so a `lower` of 0 needs no factorisation.
Eigenpairs solveInterval(const Pencil& pencil, ShiftedFactor& factor, double lower, double upper, int count);

}  // namespace Peer
