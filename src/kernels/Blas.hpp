// Dense products, by Kokkos Kernels or for narrow shapes by WideProduct.
#pragma once

namespace RFDDES {

/// Column-major c = alpha op(a) op(b) + beta c, with c of size m x n and the inner dimension k > 0. T is float,
/// double or Complex. It runs on the calling thread, so it may be called for one subdomain inside a Kokkos parallel
/// region.
template <class T>
void gemm(char opA, char opB, int m, int n, int k, double alpha, const T* a, int strideA, const T* b, int strideB,
          double beta, T* c, int strideC);

}  // namespace RFDDES
