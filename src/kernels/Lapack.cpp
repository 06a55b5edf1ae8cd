#include "kernels/Lapack.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "support/Lists.hpp"
#include "support/Numbers.hpp"
#include "support/Work.hpp"

// Teuchos::LAPACK has no divide-and-conquer driver, which is several times faster than its SYEV.
extern "C" void dsyevd_(const char* job, const char* triangle, const int* size, double* matrix, const int* stride,
                        double* values, double* work, const int* workSize, int* integerWork, const int* integerWorkSize,
                        int* info, std::size_t jobLength, std::size_t triangleLength);

extern "C" void dsyev_(const char* job, const char* triangle, const int* size, double* matrix, const int* stride,
                       double* values, double* work, const int* workSize, int* info, std::size_t jobLength,
                       std::size_t triangleLength);

extern "C" void dgesvd_(const char* leftJob, const char* rightJob, const int* rows, const int* columns, double* matrix,
                        const int* stride, double* values, double* left, const int* leftStride, double* right,
                        const int* rightStride, double* work, const int* workSize, int* info, std::size_t leftJobLength,
                        std::size_t rightJobLength);

extern "C" void dsytrf_rk_(const char* triangle, const int* size, double* matrix, const int* stride, double* beside,
                           int* pivots, double* work, const int* workSize, int* info, std::size_t triangleLength);
extern "C" void dpstrf_(const char* triangle, const int* size, double* matrix, const int* stride, int* pivots,
                        int* rank, const double* tolerance, double* work, int* info, std::size_t triangleLength);

extern "C" void dtrtri_(const char* triangle, const char* diagonal, const int* size, double* matrix, const int* stride,
                        int* info, std::size_t triangleLength, std::size_t diagonalLength);

extern "C" void zheevd_(const char* job, const char* triangle, const int* size, RFDDES::Complex* matrix,
                        const int* stride, double* values, RFDDES::Complex* work, const int* workSize, double* realWork,
                        const int* realWorkSize, int* integerWork, const int* integerWorkSize, int* info,
                        std::size_t jobLength, std::size_t triangleLength);

extern "C" void zheev_(const char* job, const char* triangle, const int* size, RFDDES::Complex* matrix,
                       const int* stride, double* values, RFDDES::Complex* work, const int* workSize, double* realWork,
                       int* info, std::size_t jobLength, std::size_t triangleLength);

extern "C" void zgesv_(const int* size, const int* count, RFDDES::Complex* matrix, const int* stride, int* pivots,
                       RFDDES::Complex* load, const int* loadStride, int* info);

namespace RFDDES {
namespace {

/// Throws unless LAPACK can diagonalise a matrix, which is the upper triangle of each square part.
void checkEigenproblem(const View& matrix) {
  const int size = matrix.rows;
  const auto isFinite = [](double entry) { return std::isfinite(entry); };
  for (int first = 0; first < matrix.columns; first += size) {
    for (int i = 0; i < size; ++i) {
      if (std::all_of(&matrix(i, first + i), matrix.row(i) + first + size, isFinite)) continue;
      throw std::runtime_error("A projected matrix is not finite: the pencil spans more than the range of a double.");
    }
  }
  constexpr int largestSize = 32000;  // The workspace of 2 size^2 entries is counted in an int.
  if (size > largestSize) throw std::runtime_error(text("A dense eigenproblem of order ", size, " is too large."));
}

/// Writes the eigenvectors of `original` to the rows of `matrix`.
void diagonalise(const View& original, const View& matrix, std::vector<double>& values) {
  checkEigenproblem(original);
  copy(original, matrix);
  const int size = matrix.rows;
  const int workSize = 1 + 70 * size + 2 * size * size;
  const int integerWorkSize = 3 + 5 * size;
  const Buffer<double> work(workSize);
  const Buffer<int> integerWork(integerWorkSize);
  int info = 0;
  dsyevd_("V", "L", &size, matrix.data, &matrix.stride, values.data(), work.data(), &workSize, integerWork.data(),
          &integerWorkSize, &info, 1, 1);
  if (info > 0) {
    // Divide and conquer can fail to converge on clusters that are exact but for rounding. QR is slower, and does not.
    copy(original, matrix);
    dsyev_("V", "L", &size, matrix.data, &matrix.stride, values.data(), work.data(), &workSize, &info, 1, 1);
  }
  if (info != 0) throw std::runtime_error(text("LAPACK's dsyev failed with code ", info, " at order ", size, "."));
  countFlops(14.0 / 3 * size * size * size);
}

/// The matrix has its real part on the left, and its imaginary part on the right.
DenseEigenpairs hermitianEigenpairs(const View& matrix, const Comm& comm) {
  const int size = matrix.rows;
  DenseEigenpairs pairs{std::vector<double>(size), Dense(size, 2 * size)};
  const auto at = [size](std::size_t row, std::size_t column) { return column * size + row; };
  comm.together([&] {
    if (comm.rank() > 0 || size == 0) return;
    checkEigenproblem(matrix);
    std::vector<Complex> columns(at(0, size));
    const auto load = [&] {
      for (int j = 0; j < size; ++j) {
        for (int i = 0; i <= j; ++i) columns[at(i, j)] = {matrix(i, j), matrix(i, size + j)};
      }
    };
    const int workSize = 1 + 70 * size + 2 * size * size;
    const int integerWorkSize = 3 + 5 * size;
    const Buffer<Complex> work(workSize);
    const Buffer<double> realWork(workSize);
    const Buffer<int> integerWork(integerWorkSize);
    int info = 0;
    load();
    zheevd_("V", "U", &size, columns.data(), &size, pairs.values.data(), work.data(), &workSize, realWork.data(),
            &workSize, integerWork.data(), &integerWorkSize, &info, 1, 1);
    if (info > 0) {  // As in diagonalise().
      load();
      zheev_("V", "U", &size, columns.data(), &size, pairs.values.data(), work.data(), &workSize, realWork.data(),
             &info, 1, 1);
    }
    if (info != 0) throw std::runtime_error(text("LAPACK's zheev failed with code ", info, " at order ", size, "."));
    countFlops(15.0 * size * size * size);
    for (int j = 0; j < size; ++j) {
      for (int i = 0; i < size; ++i) {
        pairs.vectors(i, j) = columns[at(i, j)].real();
        pairs.vectors(i, size + j) = columns[at(i, j)].imag();
      }
    }
  });
  comm.broadcast(pairs.values, 0);
  comm.broadcastBytes(pairs.vectors.data, 2 * sizeof(double) * at(0, size), 0);
  return {forEachPart(Field::complex, pairs.values),
          fromParts(pairs.vectors.columnRange(0, size), pairs.vectors.columnRange(size, size))};
}

}  // namespace

DenseEigenpairs symmetricEigenpairs(const View& matrix, const Comm& comm, Field field) {
  if (field == Field::complex) return hermitianEigenpairs(sideBySideParts(matrix), comm);
  const int size = matrix.rows;
  if (size == 0) return {};
  std::vector<double> values(size);
  const Dense rows(size, size);
  comm.together([&] {
    if (comm.rank() == 0) diagonalise(matrix, rows, values);
  });
  comm.broadcastBytes(values.data(), sizeof(double) * size, 0);
  comm.broadcastBytes(rows.data, sizeof(double) * size * size, 0);
  return {std::move(values), transposed(rows)};
}

int countAbove(const std::vector<double>& ascending, double threshold) {
  const double limit = std::max(threshold, ascending.empty() ? 0 : 10 * epsilon * ascending.back());
  return static_cast<int>(ascending.end() - std::upper_bound(ascending.begin(), ascending.end(), limit));
}

Dense leftSingularVectors(const View& matrix, double threshold, const Comm& comm) {
  const int size = matrix.rows;
  if (size == 0) return {};
  std::vector<double> values(size);
  const Dense vectors(size, size);
  comm.together([&] {
    if (comm.rank() != 0) return;
    // LAPACK sees the transpose, whose right singular vectors it returns transposed.
    const Dense scratch = clone(matrix);
    const int workSize = 70 * (size + matrix.columns);
    const Buffer<double> work(workSize);
    const int one = 1;
    int info = 0;
    dgesvd_("N", "S", &scratch.columns, &size, scratch.data, &scratch.stride, values.data(), nullptr, &one,
            vectors.data, &vectors.stride, work.data(), &workSize, &info, 1, 1);
    if (info != 0) throw std::runtime_error(text("LAPACK's dgesvd failed with code ", info, " at order ", size, "."));
    countFlops((2.0 * matrix.columns + 11.0 * size) * size * size);
  });
  comm.broadcastBytes(values.data(), sizeof(double) * size, 0);
  comm.broadcastBytes(vectors.data, sizeof(double) * size * size, 0);
  const auto above = std::count_if(values.begin(), values.end(), [&](double value) { return value > threshold; });
  return clone(vectors.columnRange(0, static_cast<int>(above)));
}

DenseEigenpairs pencilEigenpairs(const View& stiffness, const View& mass, double rankTolerance, const Comm& comm,
                                 Field field) {
  std::vector<double> scaling(mass.rows);
  for (int i = 0; i < mass.rows; ++i) scaling[i] = mass(i, i) > 0 ? 1 / std::sqrt(mass(i, i)) : 0;
  const Dense scaled = clone(mass);
  scaleRows(scaled, scaling);
  scaleColumns(scaled, scaling);
  const DenseEigenpairs gram = symmetricEigenpairs(scaled, comm, field);

  std::vector<int> kept;
  std::vector<double> normalisers;
  for (int j = 0; j < mass.rows; ++j) {
    if (gram.values[j] <= rankTolerance) continue;
    kept.push_back(j);
    normalisers.push_back(1 / std::sqrt(gram.values[j]));
  }
  const Dense basis = selectColumns(gram.vectors, kept);
  scaleRows(basis, scaling);
  scaleColumns(basis, normalisers);
  DenseEigenpairs pairs = symmetricEigenpairs(innerProducts(basis, product(stiffness, basis)), comm, field);
  pairs.vectors = product(basis, pairs.vectors);
  return pairs;
}

Skeleton skeletonOf(const View& gram, double threshold) {
  const int size = gram.rows;
  // LAPACK takes the first pivot however small it is.
  if (!(largestMagnitude({gram.data, size, 1, gram.stride + 1}) > threshold)) return {{}, {}, Dense(0, size)};
  const Dense factor = clone(gram);
  std::vector<int> order(size);
  const Buffer<double> work(2 * static_cast<std::size_t>(size));
  int rank = 0;
  int info = 0;
  dpstrf_("L", &size, factor.data, &factor.stride, order.data(), &rank, &threshold, work.data(), &info, 1);
  if (info < 0) throw std::runtime_error(text("LAPACK's dpstrf failed with code ", info, " at order ", size, "."));
  countFlops(rank * (square(size) - 1.0 * size * rank + 2 * square(rank) / 3));
  for (int& vector : order) --vector;
  for (int i = 0; i < rank; ++i) std::fill_n(factor.row(i), i, 0.0);

  Skeleton result{{order.begin(), order.begin() + rank},
                  clone(factor.rowRange(0, rank).columnRange(0, rank)),
                  selectColumns(factor.rowRange(0, rank), inverse(order))};
  if (rank > 0) dtrtri_("L", "N", &rank, result.orthonormaliser.data, &rank, &info, 1, 1);
  return result;
}

BlockPivots factorIndefinite(const View& matrix) {
  const int size = matrix.rows;
  BlockPivots result{true, 0, sequence(size), std::vector<double>(size), std::vector<double>(size)};
  const int workSize = 64 * size + 1;  // For LAPACK's usual block size.
  const Buffer<double> work(workSize);
  std::vector<int> swaps(size);
  int info = 0;
  dsytrf_rk_("L", &size, matrix.data, &matrix.stride, result.beside.data(), swaps.data(), work.data(), &workSize, &info,
             1);
  if (info < 0) throw std::runtime_error(text("LAPACK's dsytrf_rk failed with code ", info, " at order ", size, "."));
  countFlops(square(size) * size / 3);

  result.regular = info == 0;
  for (int i = 0; i < size; ++i) {
    std::swap(result.order[i], result.order[std::abs(swaps[i]) - 1]);
    result.diagonal[i] = std::exchange(matrix(i, i), 1);
    // Rook pivoting takes a block only where the entry beside the diagonal is the largest, so it has one negative
    // value.
    if (result.beside[i] != 0 || (swaps[i] > 0 && result.diagonal[i] < 0)) ++result.negatives;
  }
  return result;
}

void BlockPivots::divide(const View& x) const {
  for (int i = 0; i < x.rows; ++i) {
    if (beside[i] == 0) {
      for (int j = 0; j < x.columns; ++j) x(i, j) /= diagonal[i];
      continue;
    }
    const double first = diagonal[i] / beside[i];
    const double second = diagonal[i + 1] / beside[i];
    const double factor = 1 / (beside[i] * (first * second - 1));
    for (int j = 0; j < x.columns; ++j) {
      const double upper = x(i, j);
      x(i, j) = factor * (second * upper - x(i + 1, j));
      x(i + 1, j) = factor * (first * x(i + 1, j) - upper);
    }
    ++i;
  }
}

Dense resolvent(Complex z, const View& matrix, const View& load) {
  const int size = matrix.rows;
  Dense result(size, 2 * load.columns);
  if (size == 0) return result;
  std::vector<Complex> shifted;
  std::vector<Complex> solution;
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) shifted.push_back((i == j ? z : 0.0) - matrix(j, i));
  }
  for (int j = 0; j < load.columns; ++j) {
    for (int i = 0; i < size; ++i) solution.emplace_back(load(i, j));
  }
  std::vector<int> pivots(size);
  int info = 0;
  zgesv_(&size, &load.columns, shifted.data(), &size, pivots.data(), solution.data(), &size, &info);
  if (info != 0) throw std::runtime_error(text("LAPACK's zgesv failed with code ", info, " at order ", size, "."));
  countFlops(8.0 * size * size * (size / 3.0 + load.columns));
  auto entry = solution.begin();
  for (int j = 0; j < load.columns; ++j) {
    for (int i = 0; i < size; ++i, ++entry) {
      result(i, j) = entry->real();
      result(i, load.columns + j) = entry->imag();
    }
  }
  return result;
}

}  // namespace RFDDES
