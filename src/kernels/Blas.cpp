#include "kernels/Blas.hpp"

#include <KokkosBlas3_gemm.hpp>
#include <Teuchos_BLAS.hpp>
#include <algorithm>
#include <array>

#include "kernels/WideProduct.hpp"
#include "support/Numbers.hpp"
#include "support/Underflow.hpp"
#include "support/Work.hpp"

namespace RFDDES {
namespace {

template <class T>
using KokkosScalar = std::conditional_t<isComplex<T>, Kokkos::complex<double>, T>;

template <class T, class Entry>
auto columnMajor(Entry* data, int rows, int columns, int stride) {
  using Value = std::conditional_t<std::is_const_v<Entry>, const KokkosScalar<T>, KokkosScalar<T>>;
  using Device = Kokkos::Device<Kokkos::DefaultHostExecutionSpace, Kokkos::HostSpace>;
  const Kokkos::View<Value**, Kokkos::LayoutLeft, Device, Kokkos::MemoryUnmanaged> padded(
      reinterpret_cast<Value*>(data), stride, columns);
  return Kokkos::subview(padded, Kokkos::make_pair(0, rows), Kokkos::ALL());
}

}  // namespace

template <class T>
void gemm(char opA, char opB, int m, int n, int k, double alpha, const T* a, int strideA, const T* b, int strideB,
          double beta, T* c, int strideC) {
  countFlops((isComplex<T> ? 8.0 : 2.0) * m * n * k);
  using Real = RealOf<T>;
  const FlushSubnormals<T> flush;
  if (WideProduct<Real>::pays(std::min({m, n, k})) && (!isComplex<T> || (opA == 'N' && opB == 'N'))) {
    // Read as row-major, each array is its transpose, and the factors change places.
    constexpr int parts = isComplex<T> ? 2 : 1;
    const auto transposed = [](const T* data, std::ptrdiff_t stride, char op) {
      const auto* entries = reinterpret_cast<const Real*>(data);
      return op == 'N' ? Strided<Real>{entries, parts * stride, 1} : Strided<Real>{entries, 1, stride};
    };
    return WideProduct<Real>{n,
                             parts * m,
                             parts * k,
                             static_cast<Real>(alpha),
                             transposed(b, strideB, opB),
                             transposed(a, strideA, opA),
                             static_cast<Real>(beta),
                             reinterpret_cast<Real*>(c),
                             std::ptrdiff_t{parts} * strideC,
                             isComplex<T>}
        .run();
  }
#ifdef KOKKOSKERNELS_ENABLE_TPL_BLAS
  const std::array<char, 2> nameA{opA, 0};
  const std::array<char, 2> nameB{opB, 0};
  KokkosBlas::gemm(
      nameA.data(), nameB.data(), alpha, columnMajor<T>(a, opA == 'N' ? m : k, opA == 'N' ? k : m, strideA),
      columnMajor<T>(b, opB == 'N' ? k : n, opB == 'N' ? n : k, strideB), beta, columnMajor<T>(c, m, n, strideC));
#else
  // Without a BLAS, Kokkos Kernels would start a team kernel, which cannot nest in a parallel region.
  const auto operation = [](char op) { return op == 'N' ? Teuchos::NO_TRANS : Teuchos::TRANS; };
  Teuchos::BLAS<int, T>().GEMM(operation(opA), operation(opB), m, n, k, alpha, a, strideA, b, strideB, beta, c,
                               strideC);
#endif
}

template void gemm(char, char, int, int, int, double, const float*, int, const float*, int, double, float*, int);
template void gemm(char, char, int, int, int, double, const double*, int, const double*, int, double, double*, int);
template void gemm(char, char, int, int, int, double, const Complex*, int, const Complex*, int, double, Complex*, int);

}  // namespace RFDDES
