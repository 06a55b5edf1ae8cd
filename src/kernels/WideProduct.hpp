// Dense products in AVX-512 registers.
//
// The solver's products are long and narrow. A BLAS first copies both operands into its own layout, which for such
// shapes costs about as much as the arithmetic; this kernel reads the long operand where it is. doc/performance.md
// compares the two.
#pragma once

#include <cstddef>

namespace RFDDES {

/// Entry (i, j) is data[i * rowStep + j * columnStep].
struct Strided {
  const double* data;
  std::ptrdiff_t rowStep;
  std::ptrdiff_t columnStep;
};

/// c = alpha a b + beta c, for a row-major c of size rows x columns.
struct WideProduct {
  int rows;
  int columns;
  int inner;
  double alpha;
  Strided a;
  Strided b;
  double beta;
  double* c;
  std::ptrdiff_t stride;
  /// Adjacent pairs in the rows of a, b and c are complex numbers; `columns` and `inner` count both halves.
  bool interleaved = false;

  /// Whether this processor can run it.
  static bool available();
  void run() const;
};

}  // namespace RFDDES
