// Locates and counts eigenvalues by Sylvester's law of inertia. Every function is collective.
#pragma once

#include <vector>

#include "pencil/Pencil.hpp"
#include "projection/Accuracy.hpp"

namespace RFDDES {

/// A window with every finite eigenvalue of the closed interval, and not much empty space. An end may be infinite.
Window windowAround(const Pencil& pencil, double lower, double upper);

/// A window from below the spectrum to not far beyond its `count` smallest eigenvalues. Throws InputError if the pencil
/// has fewer finite ones.
Window windowOfSmallest(const Pencil& pencil, long long count);

/// The eigenvalues in the closed interval or within rounding of it.
long long countInInterval(const Pencil& pencil, double lower, double upper);

/// Cuts a window into at most `count` windows with about as many eigenvalues each. No cluster is cut.
std::vector<Window> slicesOf(const Pencil& pencil, const Window& window, int count);

}  // namespace RFDDES
