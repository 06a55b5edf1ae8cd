#include "c/Compressed.hpp"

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

Piece entriesOf(const Compressed& matrix, RowRange own, const std::string& name) {
  const auto has = [&](int flag) { return (matrix.layout & flag) != 0; };
  const int base = has(RFDDES_FROM_ONE) ? 1 : 0;
  const bool complex = has(RFDDES_COMPLEX);
  const char* line = has(RFDDES_COLUMNS) ? "column " : "row ";
  Piece piece{matrix.size, {has(RFDDES_ONE_TRIANGLE), complex, true}, Piece::Lists(1), Piece::Lists(1)};
  if (own.size() == 0) return piece;
  if (matrix.starts == nullptr) throw InputError(name + ": the array of starts is null.");
  if (matrix.starts[0] != base) {
    throw InputError(text(name, ": the first start is ", matrix.starts[0], ", but must be ", base,
                          " on every process. Is RFDDES_FROM_ONE right?"));
  }
  for (int i = 0; i < own.size(); ++i) {
    if (matrix.starts[i + 1] < matrix.starts[i])
      throw InputError(text(name, ": ", line, own.begin + i + base, " ends before it starts."));
  }
  const int entries = matrix.starts[own.size()] - base;
  if (entries > 0 && (matrix.indices == nullptr || matrix.values == nullptr))
    throw InputError(name + ": the array of indices or of values is null.");
  piece.real[0].reserve(entries);
  for (int i = 0; i < own.size(); ++i) {
    for (std::ptrdiff_t k = matrix.starts[i] - base; k < matrix.starts[i + 1] - base; ++k) {
      const int index = matrix.indices[k];
      if (index < base || index - base >= matrix.size) {
        throw InputError(text(name, ": ", line, own.begin + i + base, " has the index ", index, ", outside the range ",
                              base, " to ", matrix.size - 1 + base, "."));
      }
      // A column of a Hermitian matrix is the conjugate of that row.
      const double real = matrix.values[complex ? 2 * k : k];
      const double imaginary = complex ? (has(RFDDES_COLUMNS) ? -1 : 1) * matrix.values[2 * k + 1] : 0;
      if (!std::isfinite(real) || !std::isfinite(imaginary))
        throw InputError(text(name, ": ", line, own.begin + i + base, " has an entry that is not finite."));
      piece.real[0].push_back({own.begin + i, index - base, real});
      if (complex) piece.imaginary[0].push_back({own.begin + i, index - base, imaginary});
    }
  }
  return piece;
}

}  // namespace

FileRows rowsOf(const Compressed& matrix, const std::string& name, MPI_Comm comm) {
  const RowRange own = ownRange(matrix, name, comm);
  Piece piece;
  runTogether(comm, [&] { piece = entriesOf(matrix, own, name); });
  const bool oneTriangle = piece.storage.symmetric;
  const RoutedEntries routed(std::move(piece), own, name, comm);
  FileRows rows;
  runTogether(comm, [&] {
    if (oneTriangle && routed.hasMirroredPair())
      throw InputError(name + ": the layout says RFDDES_ONE_TRIANGLE, but both triangles are given.");
    rows = routed.rows();
  });
  return rows;
}

}  // namespace RFDDES
