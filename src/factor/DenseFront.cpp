#include "factor/DenseFront.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "kernels/Blas.hpp"
#include "kernels/Simd.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

using Index = std::ptrdiff_t;

/// Below this many multiplications, plain loops beat a call to the BLAS.
constexpr Index smallProduct = 200;
/// From this many, threads pay for being woken.
constexpr Index threadedProduct = 1000000;

RFDDES_INLINE double times(double a, double b) {
  return a * b;
}
/// Without the checks for infinities that keep the standard operator from vectorising.
RFDDES_INLINE Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

template <class T>
RFDDES_INLINE void subtractMultiple(T factor, const T* __restrict source, T* __restrict target, Index count) {
  for (Index i = 0; i < count; ++i) target[i] -= times(factor, source[i]);
}

template <class T>
struct ExtendAdd {
  const T* block;
  int size;
  const int* positions;
  FrontMatrix<T> front;

  template <int Lanes>
  RFDDES_INLINE void run() const {
    // The positions usually end in a long consecutive stretch, which is added without looking them up.
    int stretch = size - 1;
    while (stretch > 0 && positions[stretch - 1] + 1 == positions[stretch]) --stretch;
    for (int j = 0; j < size; ++j) {
      const int skipped = positions[j] < front.pivots ? 0 : front.pivots;
      T* __restrict target = (skipped == 0 ? front.columns : front.update) +
                             static_cast<Index>(positions[j] - skipped) * (front.size - skipped);
      const T* __restrict source = block + static_cast<Index>(j) * size;
      for (int i = j; i < stretch; ++i) target[positions[i] - skipped] += source[i];
      const int from = std::max(j, stretch);
      const int offset = positions[from] - skipped - from;
      for (int i = from; i < size; ++i) target[offset + i] += source[i];
    }
  }
};

/// target -= L D L' for the pivots from `first` to `last`, on `width` columns that start at row and column `corner`.
template <class T>
struct Update {
  FrontMatrix<T> front;
  int first;
  int last;
  int corner;
  int width;
  T* target;
  int stride;
  T* work;

  template <int Lanes>
  RFDDES_INLINE void run() const {
    const Index size = front.size;
    const int height = front.size - corner;
    const int depth = last - first;
    const T* lower = front.columns + first * size + corner;
    for (int k = 0; k < depth; ++k) {
      const T pivot = front.columns[(first + k) * (size + 1)];
      for (int j = 0; j < width; ++j) work[static_cast<Index>(j) * depth + k] = times(pivot, lower[k * size + j]);
    }
    if (static_cast<Index>(height) * width * depth < smallProduct) {
      for (Index j = 0; j < width; ++j) {
        for (Index k = 0; k < depth; ++k) {
          subtractMultiple(work[j * depth + k], lower + k * size + j, target + j * stride + j, height - j);
        }
      }
      return;
    }
    // Strips keep the product close to the lower triangle.
    const int strip = std::clamp(height / 8 / 24 * 24, 24, 240);
    const auto updateStrip = [&](int index) {
      const int j = index * strip;
      gemm<T>('N', 'N', height - j, std::min(strip, width - j), depth, -1.0, lower + j, front.size,
              work + static_cast<Index>(j) * depth, depth, 1.0, target + static_cast<Index>(j) * stride + j, stride);
    };
    const int strips = (width + strip - 1) / strip;
    if (static_cast<Index>(height) * width * depth >= threadedProduct) {
      return parallelFor("RFDDES::Factor::update", strips, updateStrip);
    }
    for (int index = 0; index < strips; ++index) updateStrip(index);
  }
};

template <class T>
struct NarrowPanel {
  FrontMatrix<T> front;
  int first;
  int last;
  bool& regular;

  template <int Lanes>
  RFDDES_INLINE void run() const {
    const Index size = front.size;
    for (Index j = first; j < last; ++j) {
      T* column = front.columns + j * size;
      for (Index k = first; k < j; ++k) {
        const T* earlier = front.columns + k * size;
        subtractMultiple(times(earlier[j], earlier[k]), earlier + j, column + j, size - j);
      }
      const double magnitude = std::abs(std::real(column[j])) + std::abs(std::imag(column[j]));
      if (!std::isnormal(magnitude)) {
        regular = false;
        return;
      }
      const T inverse = T(1 / magnitude) / (column[j] / magnitude);
      for (Index i = j + 1; i < size; ++i) column[i] = times(inverse, column[i]);
    }
  }
};

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the number of pivots.
template <class T>
bool factorColumns(const FrontMatrix<T>& front, int first, int last, T* work) {
  constexpr int narrow = 8;
  if (last - first <= narrow) {
    bool regular = true;
    runVectorised(NarrowPanel<T>{front, first, last, regular});
    return regular;
  }
  const int middle = first + (last - first + narrow) / (2 * narrow) * narrow;
  if (!factorColumns(front, first, middle, work)) return false;
  T* corner = front.columns + static_cast<Index>(middle) * (front.size + 1);
  runVectorised(Update<T>{front, first, middle, middle, last - middle, corner, front.size, work});
  return factorColumns(front, middle, last, work);
}

}  // namespace

template <class T>
void extendAdd(const T* block, int size, const int* positions, const FrontMatrix<T>& front) {
  runVectorised(ExtendAdd<T>{block, size, positions, front});
}

template <class T>
bool eliminate(const FrontMatrix<T>& front, T* work) {
  if (!factorColumns(front, 0, front.pivots, work)) return false;
  const int remaining = front.size - front.pivots;
  runVectorised(Update<T>{front, 0, front.pivots, front.pivots, remaining, front.update, remaining, work});
  return true;
}

template void extendAdd(const double*, int, const int*, const FrontMatrix<double>&);
template void extendAdd(const Complex*, int, const int*, const FrontMatrix<Complex>&);
template bool eliminate(const FrontMatrix<double>&, double*);
template bool eliminate(const FrontMatrix<Complex>&, Complex*);

}  // namespace RFDDES
