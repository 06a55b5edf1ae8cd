// Measures approximate eigenpairs one by one against the pencil itself, whatever method produced them.
#pragma once

#include <vector>

#include "accuracy/Accuracy.hpp"
#include "pencil/InputRows.hpp"

namespace RFDDES {

/// Collective. Normalises the vectors, replaces the values by their Rayleigh quotients, and measures each pair, but for
/// its orthogonality and its bound. The factor is one of this pencil. A block is numbered by its first pair.
/// Pairs just under `nextEigenvalue`, below which all are at hand, are measured more closely. It may be infinite.
std::vector<Quality> assess(const SplitPencil& pencil, const ShiftedFactor& factor, const Accuracy& accuracy,
                            double nextEigenvalue, Modes& modes);

/// Collective. The backward errors of vectors with those rows. If null vectors of that pencil were held, they
/// are less what its rounding makes of those.
std::vector<double> backwardErrors(const InputRows& rows, bool held, const View& x, const double* values);

}  // namespace RFDDES
