#include "kernels/WideProduct.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "kernels/Simd.hpp"

#ifdef RFDDES_X86
#include <immintrin.h>
#define RFDDES_AVX512 __attribute__((target("avx512f,avx512vl,fma")))
#endif

namespace RFDDES {

bool WideProduct::available() {
  return widestLanes() == 8;
}

#ifdef RFDDES_X86
namespace {

using Index = std::ptrdiff_t;

constexpr int lanes = 8;
constexpr int stripWidth = 4 * lanes;
/// A strip of b this deep stays in the first-level cache.
constexpr int stripDepth = 128;

/// One strip of b, and the part of the product that it makes.
struct Strip {
  Strided a;
  const double* b;
  Index bStride;
  int depth;
  double alpha;
  double beta;
  double* c;
  Index cStride;
  __mmask8 lastLanes;

  template <int Rows, int Count>
  RFDDES_AVX512 RFDDES_INLINE void tile(int first) const {
    __m512d sums[Rows][Count] = {};  // NOLINT(modernize-avoid-c-arrays): keeps the vector attribute.
    const double* column = a.data + first * a.rowStep;
    const double* row = b;
    if (beta != 0) {
#pragma GCC unroll 12
      for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll 4
        for (int v = 0; v < Count; ++v) __builtin_prefetch(c + (first + r) * cStride + v * lanes, 1);
      }
    }
    // What the later tiles will read of a: the rows further down or, if it is stored by columns, the next strip.
    const bool byRows = a.columnStep == 1;
    const char* ahead =
        reinterpret_cast<const char*>(byRows ? column + 2 * Rows * a.rowStep : column + depth * a.columnStep);
    const Index aheadStep = sizeof(double) * (byRows ? Rows : a.columnStep);
    for (int k = 0; k < depth; ++k, column += a.columnStep, row += bStride, ahead += aheadStep) {
      __builtin_prefetch(ahead, 0, 2);
      __m512d entries[Count];  // NOLINT(modernize-avoid-c-arrays)
#pragma GCC unroll 4
      for (int v = 0; v < Count; ++v) entries[v] = _mm512_loadu_pd(row + v * lanes);
#pragma GCC unroll 12
      for (int r = 0; r < Rows; ++r) {
        const __m512d factor = _mm512_set1_pd(column[r * a.rowStep]);
#pragma GCC unroll 4
        for (int v = 0; v < Count; ++v) sums[r][v] = _mm512_fmadd_pd(factor, entries[v], sums[r][v]);
      }
    }
#pragma GCC unroll 12
    for (int r = 0; r < Rows; ++r) {
#pragma GCC unroll 4
      for (int v = 0; v < Count; ++v) {
        double* target = c + (first + r) * cStride + v * lanes;
        const __mmask8 mask = v == Count - 1 ? lastLanes : 0xff;
        __m512d result = alpha * sums[r][v];
        if (beta != 0) result += beta * _mm512_maskz_loadu_pd(mask, target);
        _mm512_mask_storeu_pd(target, mask, result);
      }
    }
  }

  template <int Count>
  RFDDES_AVX512 void tiles(int rows) const {
    constexpr int tall = Count == 4 ? 6 : 8;
    const Strip local = *this;  // The stores cannot alias a copy.
    int r = 0;
    for (; r + tall <= rows; r += tall) local.tile<tall, Count>(r);
    for (; r + 4 <= rows; r += 4) local.tile<4, Count>(r);
    for (; r + 2 <= rows; r += 2) local.tile<2, Count>(r);
    if (r < rows) local.tile<1, Count>(r);
  }
};

/// Copies a strip of b, padded with zeros. A complex row becomes two: itself, and i times itself.
RFDDES_AVX512 void pack(const Strided& b, int depth, int width, int padded, bool interleaved, double* packed) {
  for (int k = 0; k < (interleaved ? depth / 2 : depth); ++k) {
    const double* source = b.data + k * b.rowStep;
    for (int j = 0; j < padded; j += lanes) {
      const auto mask = static_cast<__mmask8>((1U << std::min(lanes, width - j)) - 1);
      if (b.columnStep != 1) {
        for (int l = j; l < j + lanes; ++l) packed[l] = l < width ? source[l * b.columnStep] : 0;
        continue;
      }
      const __m512d entries = _mm512_maskz_loadu_pd(mask, source + j);
      __builtin_prefetch(source + j + stripWidth, 0, 2);
      _mm512_store_pd(packed + j, entries);
      if (!interleaved) continue;
      const __m512d swapped = _mm512_maskz_permute_pd(0xff, entries, 0x55);
      _mm512_store_pd(packed + padded + j, _mm512_mask_sub_pd(swapped, 0x55, _mm512_setzero_pd(), swapped));
    }
    packed += interleaved ? 2 * padded : padded;
  }
}

}  // namespace

void WideProduct::run() const {
  constexpr int bandHeight = 384;  // Its part of a stays in the second-level cache for all strips.
  alignas(64) std::array<double, stripDepth * stripWidth> packed;
  const int depthStep = (inner + (inner + stripDepth - 1) / stripDepth - 1) / ((inner + stripDepth - 1) / stripDepth);
  const int step = depthStep + depthStep % 2;
  for (int top = 0; top < rows; top += bandHeight) {
    const int height = std::min(bandHeight, rows - top);
    for (int k = 0; k < inner; k += step) {
      for (int j = 0; j < columns; j += stripWidth) {
        const int width = std::min(stripWidth, columns - j);
        const int count = (width + lanes - 1) / lanes;
        const Strided part{b.data + (interleaved ? k / 2 : k) * b.rowStep + j * b.columnStep, b.rowStep, b.columnStep};
        Strip strip{{a.data + top * a.rowStep + k * a.columnStep, a.rowStep, a.columnStep},
                    part.data,
                    part.rowStep,
                    std::min(step, inner - k),
                    alpha,
                    k == 0 ? beta : 1,
                    c + top * stride + j,
                    stride,
                    static_cast<__mmask8>(0xffU >> (count * lanes - width))};
        if (interleaved || b.columnStep != 1 || width % lanes != 0 || b.rowStep > stripWidth) {
          pack(part, strip.depth, width, count * lanes, interleaved, packed.data());
          strip.b = packed.data();
          strip.bStride = count * lanes;
        }
        if (count == 4) strip.tiles<4>(height);
        if (count == 3) strip.tiles<3>(height);
        if (count == 2) strip.tiles<2>(height);
        if (count == 1) strip.tiles<1>(height);
      }
    }
  }
}
#else
void WideProduct::run() const {
  throw std::logic_error("This processor has no AVX-512.");
}
#endif

}  // namespace RFDDES
