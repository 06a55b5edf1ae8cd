// Guesses where an eigenvalue lies from its number, by stochastic Lanczos quadrature (Ubaru, Chen and Saad, SIAM J.
// Matrix Anal. Appl. 38, 2017). That spares a request for the K smallest most of its counts by inertia.
#pragma once

#include <optional>

#include "counting/Indices.hpp"

namespace RFDDES {

/// Collective. The value with about `count` eigenvalues under it, from a shift below them all. Nothing if the guess
/// would cost more than the counts that it spares.
std::optional<ValueGuess> guessValue(Shifts& shifts, double shift, double count);

}  // namespace RFDDES
