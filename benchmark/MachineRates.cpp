// Prints, as JSON, what one core can do while every other rank does the same: dense products and copying.
#include <mpi.h>

#include <Teuchos_BLAS.hpp>
#include <algorithm>
#include <cstdio>
#include <functional>
#include <vector>

#include "kernels/Blas.hpp"
#include "support/OneThread.hpp"

namespace {

/// Billions of `units` each second, in the fastest of several runs.
double rate(double units, const std::function<void()>& work) {
  const int repeats = std::max(1, static_cast<int>(2e9 / units));
  double best = 0;
  for (int run = 0; run < 5; ++run) {
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    for (int k = 0; k < repeats; ++k) work();
    best = std::max(best, repeats * units / (MPI_Wtime() - start) / 1e9);
  }
  return best;
}

struct Rates {
  double blas;
  double own;
};

/// For a column-major product of size m x n with the inner dimension k.
Rates productRates(int m, int n, int k, bool transposeRight) {
  const std::vector<double> a(static_cast<std::size_t>(m) * k, 0.5);
  const std::vector<double> b(static_cast<std::size_t>(k) * n, 0.25);
  std::vector<double> c(static_cast<std::size_t>(m) * n);
  const int stride = transposeRight ? n : k;
  const double flops = 2.0 * m * n * k;
  const auto blas = [&] {
    Teuchos::BLAS<int, double>().GEMM(Teuchos::NO_TRANS, transposeRight ? Teuchos::TRANS : Teuchos::NO_TRANS, m, n, k,
                                      1, a.data(), m, b.data(), stride, 0, c.data(), m);
  };
  const auto own = [&] {
    RFDDES::gemm('N', transposeRight ? 'T' : 'N', m, n, k, 1, a.data(), m, b.data(), stride, 0, c.data(), m);
  };
  return {rate(flops, blas), rate(flops, own)};
}

/// Bytes read plus bytes written.
double bandwidth() {
  const std::vector<double> source(std::size_t{1} << 26, 1.0);
  std::vector<double> target(source.size());
  return rate(2.0 * sizeof(double) * static_cast<double>(source.size()),
              [&] { std::copy(source.begin(), source.end(), target.begin()); });
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  const RFDDES::OneBlasThread blas;
  const Rates square = productRates(1500, 1500, 256, false);
  const Rates combine = productRates(32, 4000, 110, false);
  const Rates inner = productRates(32, 32, 4000, true);
  const double bytes = bandwidth();
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0) {
    std::printf(R"({"bandwidth": %g, "products": {"1500 × 256 by 256 × 1500": [%g, %g], )"
                R"("4000 × 110 by 110 × 32": [%g, %g], "32 × 4000 by 4000 × 32": [%g, %g]}})"
                "\n",
                bytes, square.blas, square.own, combine.blas, combine.own, inner.blas, inner.own);
  }
  MPI_Finalize();
}
