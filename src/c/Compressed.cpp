#include "c/Compressed.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "c/rfddes.h"
#include "io/Collective.hpp"
#include "io/read/RoutedEntries.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Collective.
RowRange ownRange(const Compressed& matrix, const std::string& name, MPI_Comm comm) {
  std::array<int, 2> first{matrix.size, matrix.layout};
  MPI_Bcast(first.data(), 2, MPI_INT, 0, comm);
  long long end = matrix.count;
  long long total = matrix.count;
  MPI_Scan(MPI_IN_PLACE, &end, 1, MPI_LONG_LONG, MPI_SUM, comm);
  MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_LONG_LONG, MPI_SUM, comm);
  runTogether(comm, [&] {
    constexpr int allFlags = RFDDES_COLUMNS + RFDDES_FROM_ONE + RFDDES_ONE_TRIANGLE + RFDDES_COMPLEX;
    if (matrix.layout < 0 || matrix.layout > allFlags)
      throw InputError(text(name, ": the layout ", matrix.layout, " is no sum of the flags."));
    if (first != std::array{matrix.size, matrix.layout})
      throw InputError(name + ": the ranks differ in its size or its layout.");
    if (matrix.size < 1 || matrix.count < 0 || total != matrix.size) {
      throw InputError(text(name, ": the size is ", matrix.size, ", and ", total,
                            " rows or columns are given. These must be equal, and positive."));
    }
  });
  return {static_cast<int>(end - matrix.count), static_cast<int>(end)};
}

const char* lineOf(const Compressed& matrix) {
  return matrix.has(RFDDES_COLUMNS) ? "column " : "row ";
}

/// Checks all but the indices themselves.
RowPattern patternOf(const Compressed& matrix, RowRange own, const std::string& name) {
  const int base = matrix.has(RFDDES_FROM_ONE) ? 1 : 0;
  RowPattern pattern{matrix.size, own, std::vector<std::size_t>(own.size() + std::size_t{1}), matrix.indices, base};
  if (own.size() == 0) return pattern;
  if (matrix.starts == nullptr) throw InputError(name + ": the array of starts is null.");
  if (matrix.starts[0] != base) {
    throw InputError(text(name, ": the first start is ", matrix.starts[0], ", but must be ", base,
                          " on every process. Is RFDDES_FROM_ONE right?"));
  }
  for (int i = 0; i < own.size(); ++i) {
    if (matrix.starts[i + 1] < matrix.starts[i])
      throw InputError(text(name, ": ", lineOf(matrix), own.begin + i + base, " ends before it starts."));
    pattern.starts[i + 1] = matrix.starts[i + 1] - base;
  }
  if (pattern.starts.back() > 0 && (matrix.indices == nullptr || matrix.values == nullptr))
    throw InputError(name + ": the array of indices or of values is null.");
  return pattern;
}

/// Whether the indices of each row are in range and strictly ascend.
bool isSorted(const RowPattern& pattern) {
  // Counting in one loop over all rows lets the compiler vectorise it. A step down is then taken off where a row
  // starts.
  const int* columns = pattern.columns;
  const std::size_t entries = pattern.starts.back();
  int descents = 0;
  for (std::size_t k = 1; k < entries; ++k) descents += columns[k] <= columns[k - 1] ? 1 : 0;
  for (int row = 0; row < pattern.range.size(); ++row) {
    const std::size_t first = pattern.starts[row];
    const std::size_t end = pattern.starts[row + 1];
    if (first == end) continue;
    if (columns[first] < pattern.base || columns[end - 1] > pattern.size - 1 + pattern.base) return false;
    if (first > 0 && columns[first] <= columns[first - 1]) --descents;
  }
  return descents == 0;
}

/// Whether the arrays can be copied as they are.
bool isTidy(const Compressed& matrix, const RowPattern& pattern) {
  const std::size_t numbers = pattern.starts.back() * (matrix.has(RFDDES_COMPLEX) ? 2 : 1);
  return !matrix.has(RFDDES_ONE_TRIANGLE) && isSorted(pattern) &&
         std::all_of(matrix.values, matrix.values + numbers, [](double value) { return std::isfinite(value); });
}

Piece entriesOf(const Compressed& matrix, const RowPattern& pattern, const std::string& name) {
  const RowRange own = pattern.range;
  const int base = pattern.base;
  const bool complex = matrix.has(RFDDES_COMPLEX);
  const char* line = lineOf(matrix);
  Piece piece{matrix.size, {matrix.has(RFDDES_ONE_TRIANGLE), complex, true, true}, Piece::Lists(1), Piece::Lists(1)};
  piece.real[0].reserve(pattern.starts.back());
  for (int i = 0; i < own.size(); ++i) {
    for (std::size_t k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      const int index = matrix.indices[k];
      if (index < base || index - base >= matrix.size) {
        throw InputError(text(name, ": ", line, own.begin + i + base, " has the index ", index, ", outside the range ",
                              base, " to ", matrix.size - 1 + base, "."));
      }
      const double real = matrix.values[complex ? 2 * k : k];
      const double imaginary = complex ? (matrix.has(RFDDES_COLUMNS) ? -1 : 1) * matrix.values[2 * k + 1] : 0;
      if (!std::isfinite(real) || !std::isfinite(imaginary))
        throw InputError(text(name, ": ", line, own.begin + i + base, " has an entry that is not finite."));
      piece.real[0].push_back({own.begin + i, index - base, real});
      if (complex) piece.imaginary[0].push_back({own.begin + i, index - base, imaginary});
    }
  }
  return piece;
}

/// Collective. Sorts, sums and mirrors the entries, and names any that is faulty.
FileRows tidiedRows(const Compressed& matrix, const RowPattern& pattern, const std::string& name, MPI_Comm comm) {
  Piece piece;
  runTogether(comm, [&] { piece = entriesOf(matrix, pattern, name); });
  const RoutedEntries routed(std::move(piece), pattern.range, name, comm);
  FileRows rows;
  runTogether(comm, [&] {
    if (matrix.has(RFDDES_ONE_TRIANGLE) && routed.hasMirroredPair())
      throw InputError(name + ": the layout says RFDDES_ONE_TRIANGLE, but both triangles are given.");
    rows = routed.rows();
  });
  return rows;
}

}  // namespace

// On both ways, a column of a Hermitian matrix is taken as the conjugate of that row.
TpetraParts matrixOf(const Compressed& matrix, const TpetraParts& earlier, const std::string& name, MPI_Comm comm) {
  const RowRange own = ownRange(matrix, name, comm);
  RowPattern pattern;
  runTogether(comm, [&] { pattern = patternOf(matrix, own, name); });
  if (!onEveryRank(comm, isTidy(matrix, pattern)))
    return makeTpetraParts(tidiedRows(matrix, pattern, name, comm), comm);
  return makeTpetraParts(pattern, matrix.values, matrix.has(RFDDES_COMPLEX), matrix.has(RFDDES_COLUMNS), earlier, comm);
}

}  // namespace RFDDES
