#include "api/TpetraInput.hpp"

#include <limits>

#include "support/Compatibility.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Numbers the elements of `map` rank by rank, and looks up the numbers of another map's elements.
std::vector<int> numbersIn(const Map& map, const std::vector<int>& offsets, const Map& other, const Comm& comm,
                           const char* name) {
  std::vector<int> numbers(localSize(other));
  std::vector<int> places;
  Teuchos::Array<GlobalOrdinal> remote;
  for (int i = 0; i < length(numbers); ++i) {
    const int local = map.getLocalElement(other.getGlobalElement(i));
    numbers[i] = offsets[comm.rank()] + local;
    if (local >= 0) continue;
    places.push_back(i);
    remote.push_back(other.getGlobalElement(i));
  }
  Teuchos::Array<int> owners(remote.size());
  Teuchos::Array<int> locals(remote.size());
  map.getRemoteIndexList(remote(), owners(), locals());
  comm.together([&] {
    for (int k = 0; k < length(places); ++k) {
      if (owners[k] < 0) throw InputError(text(name, " has the global index ", remote[k], ", which is no row of A."));
      numbers[places[k]] = offsets[owners[k]] + locals[k];
    }
  });
  return numbers;
}

void checkShape(const Matrix& matrix, const Map& map, const Comm& comm, const char* name) {
  if (comm.any(!matrix.isFillComplete())) throw InputError(text("Call fillComplete() on ", name, " before solving."));
  const auto rows = matrix.getRangeMap()->getGlobalNumElements();
  const auto columns = matrix.getDomainMap()->getGlobalNumElements();
  if (rows != columns) throw InputError(text(name, " is not square: it is ", rows, " x ", columns, "."));
  if (rows != map.getGlobalNumElements()) {
    throw InputError(text("A and M differ in size: A has ", map.getGlobalNumElements(), " rows and M has ", rows, "."));
  }
}

Sparse readRows(const Matrix& matrix, const Map& map, const std::vector<int>& offsets, const Comm& comm,
                const char* name) {
  const std::vector<int> rowNumbers = numbersIn(map, offsets, *matrix.getRowMap(), comm, name);
  const std::vector<int> columnNumbers = numbersIn(map, offsets, *matrix.getColMap(), comm, name);
  Sparse rows;
  std::size_t longest = 0;
  std::size_t entries = 0;
  for (int i = 0; i < length(rowNumbers); ++i) {
    longest = std::max(longest, matrix.getNumEntriesInLocalRow(i));
    entries += matrix.getNumEntriesInLocalRow(i);
  }
  rows.index.reserve(entries);
  rows.value.reserve(entries);
  Matrix::nonconst_local_inds_host_view_type index("RFDDES::Input::index", longest);
  Matrix::nonconst_values_host_view_type value("RFDDES::Input::value", longest);
  bool inPlace = length(rowNumbers) == localSize(map);
  for (int i = 0; i < length(rowNumbers); ++i) {
    std::size_t count = 0;
    matrix.getLocalRowCopy(i, index, value, count);
    for (std::size_t k = 0; k < count; ++k) rows.push(columnNumbers[index(k)], value(k));
    rows.endRow();
    inPlace = inPlace && rowNumbers[i] == offsets[comm.rank()] + i;
  }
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
  return fromEntries(localSize(map), received);
}

}  // namespace

Teuchos::RCP<const Map> solutionMap(const Matrix& a) {
  const auto rows = a.getRowMap();
  const bool everyRowOnce = !a.isFillComplete() || (rows->isOneToOne() && rows->getGlobalNumElements() ==
                                                                              a.getRangeMap()->getGlobalNumElements());
  return everyRowOnce ? rows : a.getRangeMap();
}

RowPencil readPencil(const Matrix& a, const Matrix* m, const Teuchos::RCP<const Map>& map) {
  const Comm comm(Teuchos::getRawMpiComm(*map->getComm()));
  const auto size = map->getGlobalNumElements();
  constexpr int largestSize = std::numeric_limits<int>::max() - 1;
  if (size == 0 || size > largestSize) {
    throw InputError(text("A has ", size, " rows, but its size must be from 1 to ", largestSize, "."));
  }
  const std::vector<int> offsets = comm.offsets(localSize(*map));
  if (offsets.back() != static_cast<int>(size)) {
    throw InputError("A is replicated on every rank. Distribute its rows, or give it a communicator of one rank.");
  }
  checkShape(a, *map, comm, "A");
  if (m != nullptr) checkShape(*m, *map, comm, "M");

  SparsePair pair;
  pair.stiffness = readRows(a, *map, offsets, comm, "A");
  if (m != nullptr) pair.mass = readRows(*m, *map, offsets, comm, "M");
  std::vector<long long> names;
  for (int i = 0; i < localSize(*map); ++i) {
    names.push_back(map->getGlobalElement(i) - map->getIndexBase() + 1);
    if (m != nullptr) continue;
    pair.mass.push(offsets[comm.rank()] + i, 1);
    pair.mass.endRow();
  }
  return {comm, std::move(pair), names};
}

}  // namespace RFDDES
