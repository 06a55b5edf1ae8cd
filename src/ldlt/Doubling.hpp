// Between a Hermitian matrix and the real one that stands for it, in which a + i b is the block [a -b; b a].
#pragma once

#include "ldlt/PartialFactor.hpp"

namespace RFDDES {

inline Triangle<double> doubled(const Triangle<Complex>& matrix) {
  Triangle<double> real(Stairs{2 * matrix.size});
  for (int j = 0; j < matrix.size; ++j) {
    double* even = &real(0, 2 * j);
    double* odd = &real(0, 2 * j + 1);
    const Complex* column = &matrix(0, j);
    even[2 * j] = odd[2 * j + 1] = column[j].real();
    for (int i = j + 1; i < matrix.size; ++i) {
      even[2 * i] = odd[2 * i + 1] = column[i].real();
      even[2 * i + 1] = column[i].imag();
      odd[2 * i] = -column[i].imag();
    }
  }
  return real;
}

inline Triangle<Complex> halved(const Triangle<double>& real) {
  Triangle<Complex> matrix(Stairs{real.size / 2});
  for (int j = 0; j < matrix.size; ++j) {
    const double* even = &real(0, 2 * j);
    Complex* column = &matrix(0, j);
    for (int i = j; i < matrix.size; ++i) column[i] = {even[2 * i], even[2 * i + 1]};
  }
  return matrix;
}

/// Two rows of a block without gaps as one, which has the real parts on the left and the imaginary ones on the right.
template <class Real>
ViewOf<Real> asComplex(const ViewOf<Real>& block) {
  return {block.data, block.rows / 2, 2 * block.columns, 2 * block.columns};
}

}  // namespace RFDDES
