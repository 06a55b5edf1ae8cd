// Dense products in the registers of AVX2 or AVX-512.
//
// The solver's products are long and narrow. A BLAS first copies both operands into its own layout, which for such
// shapes costs about as much as the arithmetic; this kernel reads the long operand where it is. doc/performance.md
// compares the two.
#pragma once

#include <cstddef>

#include "support/Simd.hpp"

namespace RFDDES {

/// Entry (i, j) is data[i * rowStep + j * columnStep].
template <class T>
struct Strided {
  const T* data;
  std::ptrdiff_t rowStep;
  std::ptrdiff_t columnStep;
};

/// c = alpha a b + beta c, for a row-major c of size rows x columns.
template <class T>
struct WideProduct {
  int rows;
  int columns;
  int inner;
  T alpha;
  Strided<T> a;
  Strided<T> b;
  T beta;
  T* c;
  std::ptrdiff_t stride;
  /// Adjacent pairs in the rows of a, b and c are complex numbers; `columns` and `inner` count both halves.
  bool interleaved = false;

  /// Whether it beats a BLAS on this processor, for a product whose shortest side is so long.
  static bool pays(int shortestSide) {
    return shortestSide <= (widestLanes() == 8 ? 256 : widestLanes() == 4 ? 64 : 0);
  }
  void run(int lanes = widestLanes()) const;
};

}  // namespace RFDDES
