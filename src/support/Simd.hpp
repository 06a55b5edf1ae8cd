// Vector instructions chosen when the program runs, so that an installed package works on any processor.
#pragma once

#if defined(__x86_64__) && defined(__GNUC__)
#define RFDDES_X86 1
#endif

/// Compiles a function with plain loops once for each instruction set.
#if defined(RFDDES_X86) && !defined(__clang__)
#define RFDDES_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define RFDDES_VECTORISED
#endif

/// Promises that the iterations of the next loop do not depend on each other.
#if defined(__GNUC__) && !defined(__clang__)
#define RFDDES_INDEPENDENT _Pragma("GCC ivdep")
#else
#define RFDDES_INDEPENDENT
#endif

/// Kernels must be inlined into the function that names the instruction set.
#define RFDDES_INLINE inline __attribute__((always_inline))

namespace RFDDES {

/// One register, loadable from any address.
template <int Lanes, class T = double>
struct Simd {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops dependent attributes from alias declarations.
  typedef T Vector __attribute__((vector_size(Lanes * sizeof(T)), aligned(sizeof(T)), may_alias));

  static RFDDES_INLINE Vector& at(T* address) { return *reinterpret_cast<Vector*>(address); }
  static RFDDES_INLINE const Vector& at(const T* address) { return *reinterpret_cast<const Vector*>(address); }
};

/// The numbers of a real type in a register that holds so many doubles.
template <class T>
constexpr int lanesOf(int doubles) {
  return doubles * static_cast<int>(sizeof(double)) / static_cast<int>(sizeof(T));
}

/// The doubles in the widest register of this processor: 8, 4 or 2.
inline int widestLanes() {
#ifdef RFDDES_X86
  if (__builtin_cpu_supports("avx512vl")) return 8;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return 4;
#endif
  return 2;
}

#ifdef RFDDES_X86
template <class Kernel>
__attribute__((target("avx512f,avx512vl,avx2,fma"))) void runAvx512(const Kernel& kernel) {
  kernel.template run<8>();
}

template <class Kernel>
__attribute__((target("avx2,fma"))) void runAvx2(const Kernel& kernel) {
  kernel.template run<4>();
}
#endif

/// Calls kernel.run<Lanes>(), compiled for registers of that many doubles.
template <class Kernel>
void runVectorised(const Kernel& kernel, [[maybe_unused]] int lanes = widestLanes()) {
#ifdef RFDDES_X86
  if (lanes == 8) return runAvx512(kernel);
  if (lanes == 4) return runAvx2(kernel);
#endif
  kernel.template run<2>();
}

}  // namespace RFDDES
