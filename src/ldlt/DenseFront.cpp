#include "ldlt/DenseFront.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "kernels/Blas.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"
#include "support/Simd.hpp"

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

/// The entry across the diagonal.
template <class T>
RFDDES_INLINE T mirrored(T entry, const FrontMatrix<T>& front) {
  if constexpr (isComplex<T>) return front.isHermitian ? std::conj(entry) : entry;
  return entry;
}

template <class T>
RFDDES_INLINE void subtractMultiple(T factor, const T* __restrict source, T* __restrict target, Index count) {
  for (Index i = 0; i < count; ++i) target[i] -= times(factor, source[i]);
}

template <class T>
struct ExtendAdd {
  const T* block;
  Stairs layout;
  const int* positions;
  FrontMatrix<T> front;
  int firstColumn;
  int endColumn;

  template <int Lanes>
  RFDDES_INLINE void run() const {
    // Most positions come in consecutive stretches. Those that fill a register are added without looking them up.
    const int size = layout.size;
    thread_local std::vector<std::array<int, 2>> found;
    std::vector<std::array<int, 2>>& stretches = found;
    stretches.clear();
    for (int first = firstColumn, end = first + 1; first < size; first = end++) {
      while (end < size && positions[end] == positions[end - 1] + 1) ++end;
      if (end - first >= Lanes || end == size) stretches.push_back({first, end});
    }

    auto current = stretches.begin();
    for (int j = firstColumn; j < endColumn; ++j) {
      T* __restrict target = front.column(positions[j]);
      const T* __restrict source = block + layout.start(j);
      if ((*current)[1] == j) ++current;
      int i = j;
      for (auto stretch = current; stretch != stretches.end(); ++stretch) {
        const auto [first, end] = *stretch;
        for (; i < first; ++i) target[positions[i]] += source[i];
        for (const Index offset = positions[i] - i; i < end; ++i) target[offset + i] += source[i];
      }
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
  Stairs layout;

  /// D L' for so many columns from `j`, in the workspace of this thread.
  [[nodiscard]] RFDDES_INLINE const T* weighted(int j, int count) const {
    thread_local std::vector<T> storage;
    const Index size = front.size;
    const Index depth = last - first;
    if (length(storage) < depth * count) storage.resize(depth * count);
    T* work = storage.data();
    for (Index k = 0; k < depth; ++k) {
      const T* column = front.columns + (first + k) * size;
      for (Index l = 0; l < count; ++l)
        work[l * depth + k] = times(column[first + k], mirrored(column[corner + j + l], front));
    }
    return work;
  }

  template <int Lanes>
  RFDDES_INLINE void run() const {
    const Index size = front.size;
    const int height = front.size - corner;
    const int depth = last - first;
    const T* lower = front.columns + first * size + corner;
    if (static_cast<Index>(height) * width * depth < smallProduct) {
      const T* work = weighted(0, width);
      for (Index j = 0; j < width; ++j) {
        for (Index k = 0; k < depth; ++k) {
          subtractMultiple(work[j * depth + k], lower + k * size + j, target + layout.start(j) + j, height - j);
        }
      }
      return;
    }
    // Strips of an eighth of the height at most keep the product close to the lower triangle. None crosses a step.
    int strip = widestStrip / 10;
    for (const int wider : {widestStrip / 5, widestStrip / 2, widestStrip}) strip = 8 * wider <= height ? wider : strip;
    const auto updateStrip = [&](int index) {
      const int j = index * strip;
      const int count = std::min(strip, width - j);
      gemm<T>('N', 'N', height - j, count, depth, -1.0, lower + j, front.size, weighted(j, count), depth, 1.0,
              target + layout.start(j) + j, layout.stride(j));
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
        subtractMultiple(times(mirrored(earlier[j], front), earlier[k]), earlier + j, column + j, size - j);
      }
      if (front.isHermitian) column[j] = std::real(column[j]);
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
bool factorColumns(const FrontMatrix<T>& front, int first, int last) {
  constexpr int narrow = 8;
  if (last - first <= narrow) {
    bool regular = true;
    runVectorised(NarrowPanel<T>{front, first, last, regular});
    return regular;
  }
  const int middle = first + (last - first + narrow) / (2 * narrow) * narrow;
  if (!factorColumns(front, first, middle)) return false;
  T* corner = front.columns + static_cast<Index>(middle) * (front.size + 1);
  runVectorised(Update<T>{front, first, middle, middle, last - middle, corner, Stairs::square(front.size)});
  return factorColumns(front, middle, last);
}

}  // namespace

template <class T>
void extendAdd(const T* block, const Stairs& layout, const int* positions, const FrontMatrix<T>& front) {
  Strips(layout.size, layout.size / 2.0).forEach([&](int first, int columns) {
    runVectorised(ExtendAdd<T>{block, layout, positions, front, first, first + columns});
  });
}

template <class T>
bool eliminate(const FrontMatrix<T>& front) {
  if (!factorColumns(front, 0, front.pivots)) return false;
  const int remaining = front.size - front.pivots;
  runVectorised(Update<T>{front, 0, front.pivots, front.pivots, remaining, front.update, front.layout});
  return true;
}

template void extendAdd(const double*, const Stairs&, const int*, const FrontMatrix<double>&);
template void extendAdd(const Complex*, const Stairs&, const int*, const FrontMatrix<Complex>&);
template bool eliminate(const FrontMatrix<double>&);
template bool eliminate(const FrontMatrix<Complex>&);

}  // namespace RFDDES
