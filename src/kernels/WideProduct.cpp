#include "kernels/WideProduct.hpp"

#include <algorithm>
#include <array>

namespace RFDDES {
namespace {

using Index = std::ptrdiff_t;

template <class T>
constexpr int stripWidth = lanesOf<T>(32);
template <class T>
constexpr int cacheLine = lanesOf<T>(8);

/// A strip of b this deep stays in the first-level cache.
constexpr int stripDepth = 128;

/// One strip of b, and the part of the product that it makes. The rows of b are whole registers.
template <class T, int Lanes>
struct Strip {
  using S = Simd<Lanes, T>;
  static constexpr bool isWidest = Lanes == lanesOf<T>(8);  ///< AVX-512 has twice as many registers.
  static constexpr int mostRegisters = isWidest ? 4 : 2;    ///< In a row of a tile, of which six fit with their sums.

  Strided<T> a;
  const T* b;
  Index bStride;
  int depth;
  int width;
  T alpha;
  T beta;
  T* c;
  Index cStride;

  template <int Rows, int Count>
  RFDDES_INLINE void tile(int first, int left) const {
    typename S::Vector sums[Rows][Count] = {};  // NOLINT(modernize-avoid-c-arrays): keeps the vector attribute.
    const T* column = a.data + first * a.rowStep;
    const T* row = b + left;
    T* corner = c + first * cStride + left;
    if (beta != 0) {
      for (int r = 0; r < Rows; ++r) {
        for (int j = 0; j < Count * Lanes; j += cacheLine<T>) __builtin_prefetch(corner + r * cStride + j, 1);
      }
    }
    // What the later tiles will read of a: the rows further down or, if it is stored by columns, the next strip. Memory
    // delivers that fastest in its own order, so where the strip is narrow each tile takes a consecutive share.
    const bool byRows = a.columnStep == 1;
    const bool isNarrow = a.columnStep <= 32;
    const T* ahead = byRows     ? column + 2 * Rows * a.rowStep
                     : isNarrow ? a.data + depth * (a.columnStep + first)
                                : column + depth * a.columnStep;
    const Index aheadStep = isNarrow ? Rows : a.columnStep;
    for (int k = 0; k < depth; ++k, column += a.columnStep, row += bStride, ahead += aheadStep) {
      __builtin_prefetch(ahead, 0, 2);
      typename S::Vector entries[Count];  // NOLINT(modernize-avoid-c-arrays)
      for (int v = 0; v < Count; ++v) entries[v] = S::at(row + v * Lanes);
      for (int r = 0; r < Rows; ++r) {
        const T factor = column[r * a.rowStep];
        for (int v = 0; v < Count; ++v) sums[r][v] += factor * entries[v];
      }
    }
#pragma GCC unroll 8  // Or the sums go through memory.
    for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll 4
      for (int v = 0; v < Count; ++v) {
        T* target = corner + r * cStride + v * Lanes;
        S::at(target) = beta != 0 ? alpha * sums[r][v] + beta * S::at(target) : alpha * sums[r][v];
      }
    }
  }

  /// The last columns, which fill no register, go through a copy.
  template <int Rows>
  RFDDES_INLINE void ragged(int first, int left) const {
    std::array<T, Rows * Lanes> part;
    const Strip whole{{a.data + first * a.rowStep, a.rowStep, a.columnStep},
                      b + left,
                      bStride,
                      depth,
                      Lanes,
                      alpha,
                      0,
                      part.data(),
                      Lanes};
    whole.tile<Rows, 1>(0, 0);
    for (int r = 0; r < Rows; ++r) {
      T* target = c + (first + r) * cStride + left;
      for (int l = 0; l < width - left; ++l) target[l] = part[r * Lanes + l] + (beta != 0 ? beta * target[l] : 0);
    }
  }

  template <int Rows, int Count = mostRegisters>
  RFDDES_INLINE void across(int first, int left = 0) const {
    for (; left + Count * Lanes <= width; left += Count * Lanes) tile<Rows, Count>(first, left);
    if constexpr (Count > 1) {
      across<Rows, Count - 1>(first, left);
    } else if (left < width) {
      ragged<Rows>(first, left);
    }
  }

  RFDDES_INLINE void tiles(int rows) const {
    const Strip local = *this;  // The stores cannot alias a copy.
    int r = 0;
    // With few registers in a row, more rows keep both units busy.
    for (; isWidest && width <= 2 * Lanes && r + 8 <= rows; r += 8) local.across<8, 2>(r);
    for (; r + 6 <= rows && r + 8 != rows; r += 6) local.across<6>(r);
    for (; r + 4 <= rows; r += 4) local.across<4>(r);
    for (; r < rows; ++r) local.across<1>(r);
  }
};

/// Copies a strip of b, padded with zeros. A complex row becomes two: itself, and i times itself.
template <int Lanes, class T>
RFDDES_INLINE void pack(const Strided<T>& b, int depth, int width, int padded, bool interleaved, T* packed) {
  for (int k = 0; k < (interleaved ? depth / 2 : depth); ++k, packed += interleaved ? 2 * padded : padded) {
    const T* source = b.data + k * b.rowStep;
    int j = 0;
    for (; b.columnStep == 1 && j + Lanes <= width; j += Lanes) {
      Simd<Lanes, T>::at(packed + j) = Simd<Lanes, T>::at(source + j);
      __builtin_prefetch(source + j + stripWidth<T>, 0, 2);
    }
    for (; j < padded; ++j) packed[j] = j < width ? source[j * b.columnStep] : 0;
    for (j = 0; interleaved && j < padded; j += 2) {
      packed[padded + j] = -packed[j + 1];
      packed[padded + j + 1] = packed[j];
    }
  }
}

template <class T>
struct Kernel {
  WideProduct<T> product;

  template <int Doubles>
  RFDDES_INLINE void run() const {
    constexpr int Lanes = lanesOf<T>(Doubles);  // NOLINT(readability-identifier-naming)
    const auto& [rows, columns, inner, alpha, a, b, beta, c, stride, interleaved] = product;
    constexpr int bandHeight = 384;  // Its part of a stays in the second-level cache for all strips.
    alignas(64) std::array<T, stripDepth * stripWidth<T>> packed;
    const int strips = (inner + stripDepth - 1) / stripDepth;
    const int step = (inner + 2 * strips - 1) / (2 * strips) * 2;
    for (int top = 0; top < rows; top += bandHeight) {
      for (int k = 0; k < inner; k += step) {
        for (int j = 0; j < columns; j += stripWidth<T>) {
          const Strided<T> part{b.data + (interleaved ? k / 2 : k) * b.rowStep + j * b.columnStep, b.rowStep,
                                b.columnStep};
          Strip<T, Lanes> strip{{a.data + top * a.rowStep + k * a.columnStep, a.rowStep, a.columnStep},
                                part.data,
                                part.rowStep,
                                std::min(step, inner - k),
                                std::min(stripWidth<T>, columns - j),
                                alpha,
                                k == 0 ? beta : 1,
                                c + top * stride + j,
                                stride};
          if (interleaved || b.columnStep != 1 || strip.width % Lanes != 0 || b.rowStep > stripWidth<T>) {
            const int padded = (strip.width + Lanes - 1) / Lanes * Lanes;
            pack<Lanes>(part, strip.depth, strip.width, padded, interleaved, packed.data());
            strip.b = packed.data();
            strip.bStride = padded;
          }
          strip.tiles(std::min(bandHeight, rows - top));
        }
      }
    }
  }
};

}  // namespace

template <class T>
void WideProduct<T>::run(int lanes) const {
  runVectorised(Kernel<T>{*this}, lanes);
}

template struct WideProduct<float>;
template struct WideProduct<double>;

}  // namespace RFDDES
