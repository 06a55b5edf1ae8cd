#include "api/PointRows.hpp"

#include <Tpetra_BlockCrsMatrix.hpp>
#include <algorithm>
#include <type_traits>

#include "support/Compatibility.hpp"
#include "support/Hash.hpp"

namespace RFDDES {
namespace {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using BlockMatrix = Tpetra::BlockCrsMatrix<double>;

/// The indices of the unknowns in each block of a map, as Tpetra's point maps have them.
std::vector<long long> pointIndices(const Map& map, int blockSize) {
  const long long base = map.getIndexBase();
  std::vector<long long> indices;
  indices.reserve(static_cast<std::size_t>(localSize(map)) * blockSize);
  for (int i = 0; i < localSize(map); ++i) {
    for (int k = 0; k < blockSize; ++k) indices.push_back(base + (map.getGlobalElement(i) - base) * blockSize + k);
  }
  return indices;
}

void copyPoints(const Matrix& matrix, int rows, std::size_t longest, Sparse& entries) {
  Matrix::nonconst_local_inds_host_view_type index("RFDDES::Input::index", longest);
  Matrix::nonconst_values_host_view_type value("RFDDES::Input::value", longest);
  for (int i = 0; i < rows; ++i) {
    std::size_t count = 0;
    matrix.getLocalRowCopy(i, index, value, count);
    for (std::size_t k = 0; k < count; ++k) entries.push(index(k), value(k));
    entries.endRow();
  }
}

void copyBlocks(const BlockMatrix& matrix, int rows, Sparse& entries) {
  constexpr bool rowMajor = std::is_same_v<BlockMatrix::const_little_block_type::array_layout, Kokkos::LayoutRight>;
  const int size = matrix.getBlockSize();
  for (int i = 0; i < rows; ++i) {
    BlockMatrix::local_inds_host_view_type index;
    BlockMatrix::values_host_view_type value;
    matrix.getLocalRowView(i, index, value);
    for (int r = 0; r < size; ++r) {
      for (std::size_t k = 0; k < index.extent(0); ++k) {
        for (int c = 0; c < size; ++c) {
          entries.push(index(k) * size + c, value(k * size * size + (rowMajor ? r * size + c : c * size + r)));
        }
      }
      entries.endRow();
    }
  }
}

}  // namespace

bool isBlockMatrix(const Matrix& matrix) {
  return dynamic_cast<const BlockMatrix*>(&matrix) != nullptr;
}

PointRows::PointRows(const Matrix& matrix) {
  const auto* blocks = dynamic_cast<const BlockMatrix*>(&matrix);
  const int blockSize = blocks != nullptr ? blocks->getBlockSize() : 1;
  rowIndices = pointIndices(*matrix.getRowMap(), blockSize);
  columnIndices = pointIndices(*matrix.getColMap(), blockSize);
  const int rows = localSize(*matrix.getRowMap());
  if (const auto* compressed = dynamic_cast<const CrsMatrix*>(&matrix); compressed != nullptr && rows > 0) {
    const auto local = compressed->getLocalMatrixHost();
    entries.start.assign(local.graph.row_map.data(), local.graph.row_map.data() + rows + 1);
    entries.index.assign(local.graph.entries.data(), local.graph.entries.data() + entries.entries());
    entries.value.assign(local.values.data(), local.values.data() + entries.entries());
    return;
  }
  std::size_t longest = 0;
  std::size_t total = 0;
  for (int i = 0; i < rows; ++i) {
    longest = std::max(longest, matrix.getNumEntriesInLocalRow(i));
    total += matrix.getNumEntriesInLocalRow(i) * blockSize * blockSize;
  }
  entries.index.reserve(total);
  entries.value.reserve(total);
  blocks != nullptr ? copyBlocks(*blocks, rows, entries) : copyPoints(matrix, rows, longest, entries);
}

std::size_t fingerprintOf(const Matrix& matrix) {
  Fingerprint print;
  print.add(pointIndices(*matrix.getRowMap(), 1));
  print.add(pointIndices(*matrix.getColMap(), 1));
  if (const auto* compressed = dynamic_cast<const CrsMatrix*>(&matrix)) {
    const auto local = compressed->getLocalMatrixHost();
    print.add(local.graph.row_map.data(), local.graph.row_map.size());
    print.add(local.graph.entries.data(), local.graph.entries.size());
    print.add(local.values.data(), local.values.size());
  } else {
    const Sparse entries = PointRows(matrix).entries;
    print.add(entries.start);
    print.add(entries.index);
    print.add(entries.value);
  }
  return print.value;
}

}  // namespace RFDDES
