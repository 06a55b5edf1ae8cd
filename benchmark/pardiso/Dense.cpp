#include "Dense.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>
#include <stdexcept>

#include "Mkl.hpp"

namespace Peer {
namespace {

/// The rows that a thread takes at a time. MKL starts no threads of its own inside a parallel region.
constexpr int kStrip = 2048;
constexpr double kOne = 1;

/// Spares most of the page faults of a large array.
void preferHugePages(void* memory, std::size_t bytes) {
  constexpr std::size_t page = std::size_t{1} << 21;
  if (std::align(page, page, memory, bytes) != nullptr) madvise(memory, bytes / page * page, MADV_HUGEPAGE);
}

}  // namespace

Matrix::Matrix(int height, int width) : View{nullptr, height, width}, memory_(nullptr, &std::free) {
  const std::size_t bytes = std::max<std::size_t>(1, sizeof(double) * height * width);
  memory_.reset(std::calloc(bytes, 1));
  if (!memory_) throw std::bad_alloc();
  preferHugePages(memory_.get(), bytes);
  data = static_cast<double*>(memory_.get());
}

void randomise(View x, std::mt19937_64& generator) {
  std::uniform_real_distribution<double> uniform(-1, 1);
  std::generate(x.data, &x(0, x.columns), [&] { return uniform(generator); });
}

void copy(View from, View to) {
#pragma omp parallel for
  for (int j = 0; j < from.columns; ++j) std::copy_n(&from(0, j), from.rows, &to(0, j));
}

Matrix innerProducts(View x, View y) {
  Matrix total(x.columns, y.columns);
  const int entries = x.columns * y.columns;
  if (entries == 0) return total;
#pragma omp parallel
  {
    std::vector<double> own(entries);
#pragma omp for nowait
    for (int first = 0; first < x.rows; first += kStrip) {
      const int rows = std::min(kStrip, x.rows - first);
      dgemm("T", "N", &x.columns, &y.columns, &rows, &kOne, &x(first, 0), &x.rows, &y(first, 0), &y.rows, &kOne,
            own.data(), &x.columns);
    }
#pragma omp critical
    for (int k = 0; k < entries; ++k) total.data[k] += own[k];
  }
  return total;
}

void combine(double alpha, View x, View c, double beta, View y) {
  const int stride = std::max(1, c.rows);
#pragma omp parallel for
  for (int first = 0; first < x.rows; first += kStrip) {
    const int rows = std::min(kStrip, x.rows - first);
    dgemm("N", "N", &rows, &y.columns, &x.columns, &alpha, &x(first, 0), &x.rows, c.data, &stride, &beta, &y(first, 0),
          &y.rows);
  }
}

void divide(View x, View r) {
#pragma omp parallel for
  for (int first = 0; first < x.rows; first += kStrip) {
    const int rows = std::min(kStrip, x.rows - first);
    dtrsm("R", "U", "N", "N", &rows, &x.columns, &kOne, r.data, &r.rows, &x(first, 0), &x.rows);
  }
}

void cholesky(View a) {
  int info = 0;
  dpotrf("U", &a.rows, a.data, &a.rows, &info);
  if (info != 0) throw std::runtime_error("A block of Lanczos vectors has no positive definite Gram matrix.");
  for (int j = 0; j < a.columns; ++j) std::fill(&a(j + 1, j), &a(a.rows, j), 0.0);
}

std::vector<double> diagonalise(View a) {
  const int n = a.rows;
  const int workSize = 2 * n * n + 128 * n + 1;
  const int integerWorkSize = 5 * n + 3;
  std::vector<double> values(n);
  std::vector<double> work(workSize);
  std::vector<int> integerWork(integerWorkSize);
  int info = 0;
  dsyevd("V", "L", &n, a.data, &n, values.data(), work.data(), &workSize, integerWork.data(), &integerWorkSize, &info);
  if (info != 0) throw std::runtime_error("LAPACK could not diagonalise the projected matrix.");
  return values;
}

}  // namespace Peer
