#include "api/TpetraInput.hpp"

#include <limits>

#include "api/Numbering.hpp"
#include "api/PointRows.hpp"
#include "support/Compatibility.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

std::vector<int> numbersOf(const std::vector<long long>& indices, const Numbering& numbering, const Comm& comm,
                           const char* name) {
  std::vector<int> numbers = numbering.numbersOf(indices);
  comm.together([&] {
    for (int k = 0; k < length(numbers); ++k) {
      if (numbers[k] < 0) throw InputError(text(name, " has the global index ", indices[k], ", which is no row of A."));
    }
  });
  return numbers;
}

/// Returns the size.
Tpetra::global_size_t checkShape(const Matrix& matrix, const Comm& comm, const char* name) {
  if (comm.any(!matrix.isFillComplete())) throw InputError(text("Call fillComplete() on ", name, " before solving."));
  const auto rows = matrix.getRangeMap()->getGlobalNumElements();
  const auto columns = matrix.getDomainMap()->getGlobalNumElements();
  if (rows != columns) throw InputError(text(name, " is not square: it is ", rows, " x ", columns, "."));
  return rows;
}

Sparse readRows(const Matrix& matrix, const Numbering& numbering, const Comm& comm, const char* name) {
  PointRows local(matrix);
  const std::vector<int> rowNumbers = numbersOf(local.rowIndices, numbering, comm, name);
  const std::vector<int> columnNumbers = numbersOf(local.columnIndices, numbering, comm, name);
  Sparse rows = std::move(local.entries);
  for (int& column : rows.index) column = columnNumbers[column];
  const std::vector<int>& offsets = numbering.offsets();
  const int ownRows = offsets[comm.rank() + 1] - offsets[comm.rank()];
  bool inPlace = rows.rows() == ownRows;
  for (int i = 0; i < rows.rows(); ++i) inPlace = inPlace && rowNumbers[i] == offsets[comm.rank()] + i;
  if (!comm.any(!inPlace)) return rows;

  std::vector<std::vector<Entry>> outgoing(comm.size());
  for (int i = 0; i < rows.rows(); ++i) {
    const int owner = ownerOf(offsets, rowNumbers[i]);
    for (Offset k = rows.start[i]; k < rows.start[i + 1]; ++k) {
      outgoing[owner].push_back({rowNumbers[i] - offsets[owner], rows.index[k], rows.value[k]});
    }
  }
  std::vector<Entry> received;
  for (const auto& list : comm.exchange(std::move(outgoing))) received.insert(received.end(), list.begin(), list.end());
  return fromEntries(ownRows, received);
}

}  // namespace

void checkShapes(const Matrix& a, const Matrix* m, const Comm& comm) {
  const auto size = checkShape(a, comm, "A");
  constexpr int largestSize = std::numeric_limits<int>::max() - 1;
  if (size == 0 || size > largestSize) {
    throw InputError(text("A has ", size, " rows, but its size must be from 1 to ", largestSize, "."));
  }
  if (const auto rows = m != nullptr ? checkShape(*m, comm, "M") : size; rows != size) {
    throw InputError(text("A and M differ in size: A has ", size, " rows and M has ", rows, "."));
  }
}

Teuchos::RCP<const Map> mapOfRows(const Matrix& a, const Comm& comm) {
  const auto rows = a.getRowMap();
  const auto size = static_cast<long long>(a.getRangeMap()->getGlobalNumElements());
  const bool everyRowOnce =
      !isBlockMatrix(a) && comm.total(localSize(*rows)) == size && Numbering(*rows, comm).oneToOne();
  return everyRowOnce ? rows : a.getRangeMap();
}

RowPencil readPencil(const Matrix& a, const Matrix* m, const Map& map, const Comm& comm) {
  if (comm.total(localSize(map)) != static_cast<long long>(map.getGlobalNumElements())) {
    throw InputError("A is replicated on every rank. Distribute its rows, or give it a communicator of one rank.");
  }
  const Numbering numbering(map, comm);
  SparsePair pair;
  pair.stiffness = readRows(a, numbering, comm, "A");
  if (m != nullptr) pair.mass = readRows(*m, numbering, comm, "M");
  std::vector<long long> names;
  for (int i = 0; i < localSize(map); ++i) {
    names.push_back(map.getGlobalElement(i) - map.getIndexBase() + 1);
    if (m != nullptr) continue;
    pair.mass.push(numbering.offsets()[comm.rank()] + i, 1);
    pair.mass.endRow();
  }
  return {comm, std::move(pair), names};
}

}  // namespace RFDDES
