// Keeps arithmetic in single precision at full speed where numbers underflow.
#pragma once

#include "support/Numbers.hpp"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace RFDDES {

/// Entries of a factor or of a solution may decay to 1e-38, and a subnormal number costs x86 processors a hundred
/// cycles. While this lives, the calling thread takes those as zero, if T is single.
template <class T>
class FlushSubnormals {
 public:
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

#ifdef __SSE2__
  FlushSubnormals() : before_(isSingle<T> ? _mm_getcsr() : 0) {
    constexpr unsigned resultsAndOperands = 0x8040;
    if constexpr (isSingle<T>) _mm_setcsr(before_ | resultsAndOperands);
  }
  ~FlushSubnormals() {
    if constexpr (isSingle<T>) _mm_setcsr(before_);
  }

 private:
  unsigned before_;
#else
  FlushSubnormals() {}   // NOLINT(modernize-use-equals-default): or compilers call it unused.
  ~FlushSubnormals() {}  // NOLINT(modernize-use-equals-default)
#endif
};

}  // namespace RFDDES
