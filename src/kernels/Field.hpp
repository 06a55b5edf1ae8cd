// Real and complex vectors through one set of operations, so that an algorithm is written once for both.
//
// A complex vector is a real one of twice the length: rows 2 i and 2 i + 1 are the two parts of entry i. A Hermitian
// matrix is a real symmetric one on these. In a small matrix, each complex number a + i b is the block [a -b; b a].
// Sums, products and transposes of such matrices are those of the complex ones, with the transpose as the adjoint.
#pragma once

#include <vector>

#include "kernels/Panels.hpp"

namespace RFDDES {

enum class Field { real = 1, complex = 2 };

/// The rows and the columns that one number takes in a small matrix.
constexpr int partsOf(Field field) {
  return static_cast<int>(field);
}

/// Each vector, followed by i times itself.
Dense withTurned(const View& x);

/// The small matrix of the complex numbers with these parts, and the reverse.
Dense fromParts(const View& real, const View& imaginary);
Dense sideBySideParts(const View& matrix);

/// The small matrix of these real numbers.
Dense fromReal(Field field, const View& matrix);

/// The magnitudes of the numbers in a small matrix.
Dense magnitudes(Field field, const View& matrix);

/// A list with one entry for each vector as one for the columns of a small matrix, and the reverse.
std::vector<double> forEachPart(Field field, const std::vector<double>& list);
std::vector<double> forEachNumber(Field field, const std::vector<double>& list);

/// [blocks]^H x on this rank.
template <class T>
Dense innerProducts(Field field, const std::vector<BlockOf<T>>& blocks, const ViewOf<T>& x);

/// target = keep target + factor [blocks] coefficients, where `keep` is 0 or 1.
template <class T>
void combine(Field field, double factor, const std::vector<BlockOf<T>>& blocks, const View& coefficients, double keep,
             const ViewOf<T>& target);

/// The two for real vectors.
template <class T = double>
Dense innerProducts(const std::vector<BlockOf<T>>& blocks, const ViewOf<T>& x) {
  return innerProducts(Field::real, blocks, x);
}

template <class T = double>
void addCombination(double factor, const std::vector<BlockOf<T>>& blocks, const View& coefficients,
                    const ViewOf<T>& target) {
  combine(Field::real, factor, blocks, coefficients, 1, target);
}

}  // namespace RFDDES
