#include "amesos2/Adapters.hpp"

#include <Amesos2_MatrixAdapter_def.hpp>
#include <Amesos2_MultiVecAdapter_def.hpp>
#include <Teuchos_TimeMonitor.hpp>
#include <algorithm>

#include "RFDDES_Errors.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

struct GlobalRows {
  std::vector<Offset> start;
  std::vector<GlobalOrdinal> columns;
  std::vector<double> values;
};

template <class T>
using HostArray = Kokkos::View<T*, Kokkos::HostSpace>;

/// On its own row map, the adapter sends nothing.
GlobalRows copyOf(const MatrixAdapter& matrix) {
  // The adapter takes the address of each row's first entry, also of empty rows at the end.
  const std::size_t room = matrix.getLocalNNZ() + 1;
  HostArray<double> values("RFDDES::Adapter::values", room);
  HostArray<GlobalOrdinal> columns("RFDDES::Adapter::columns", room);
  HostArray<Tpetra::global_size_t> start("RFDDES::Adapter::start", matrix.getLocalNumRows() + 1);
  Tpetra::global_size_t entries = 0;
  matrix.getCrs_kokkos_view(values, columns, start, entries, matrix.getRowMap().ptr(), Amesos2::ARBITRARY,
                            Amesos2::DISTRIBUTED);
  GlobalRows rows{{start.data(), start.data() + start.size()},
                  {columns.data(), columns.data() + entries},
                  {values.data(), values.data() + entries}};
  for (GlobalOrdinal& column : rows.columns) column += matrix.getRowMap()->getIndexBase();
  return rows;
}

/// Collective. Where each of the listed global indices stands in a map, rank by rank; or -1.
std::vector<int> numbersIn(const Comm& comm, const Map& map, const std::vector<GlobalOrdinal>& indices) {
  if (map.isContiguous()) {
    const GlobalOrdinal first = map.getMinAllGlobalIndex();
    const auto size = static_cast<GlobalOrdinal>(map.getGlobalNumElements());
    return mapped(indices,
                  [&](GlobalOrdinal i) { return i >= first && i - first < size ? static_cast<int>(i - first) : -1; });
  }
  std::vector<GlobalOrdinal> distinct = indices;
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::vector<int> ranks(distinct.size());
  std::vector<int> places(distinct.size());
  comm.callLibrary([&] {
    map.getRemoteIndexList(Teuchos::arrayViewFromVector(std::as_const(distinct)), Teuchos::arrayViewFromVector(ranks),
                           Teuchos::arrayViewFromVector(places));
  });
  const std::vector<int> offsets = comm.offsets(localSize(map));
  return mapped(indices, [&](GlobalOrdinal i) {
    const auto k = std::lower_bound(distinct.begin(), distinct.end(), i) - distinct.begin();
    return ranks[k] < 0 ? -1 : offsets[ranks[k]] + places[k];
  });
}

}  // namespace

AdaptedRows readRows(const Comm& comm, const MatrixAdapter& real, const MatrixAdapter* imaginary) {
  GlobalRows rows = copyOf(real);
  AdaptedRows result;
  if (imaginary != nullptr) {
    GlobalRows other = copyOf(*imaginary);
    if (comm.any(other.start != rows.start || other.columns != rows.columns)) {
      throw InputError("The imaginary part of the matrix does not have the graph of the real part.");
    }
    result.imaginary = std::move(other.values);
  }
  result.index = numbersIn(comm, *real.getRowMap(), rows.columns);
  if (comm.any(std::count(result.index.begin(), result.index.end(), -1) > 0)) {
    throw InputError("The matrix has a column whose global index is that of no row.");
  }
  result.start = std::move(rows.start);
  result.real = std::move(rows.values);
  return result;
}

void solveOnMap(const Comm& comm, const Map& map, VectorsAdapter& x, const VectorsAdapter& b, bool complex,
                Amesos2::Timers& timers, const std::function<void(const View&)>& solve) {
  const auto count = static_cast<int>(b.getGlobalNumVectors());
  if (b.getGlobalLength() != map.getGlobalNumElements() || x.getGlobalLength() != b.getGlobalLength() ||
      x.getGlobalNumVectors() != b.getGlobalNumVectors()) {
    throw InputError(text("The matrix has order ", map.getGlobalNumElements(), ", but X is ", x.getGlobalLength(),
                          " x ", x.getGlobalNumVectors(), " and B is ", b.getGlobalLength(), " x ", count, "."));
  }
  if (complex && count % 2 != 0) {
    throw InputError(text("A complex matrix needs vectors of real and of imaginary parts, but B has ", count, "."));
  }
  if (count == 0) return;
  const int rows = localSize(map);
  std::vector<double> entries(static_cast<std::size_t>(rows) * count);
  comm.callLibrary([&] {
    const Teuchos::TimeMonitor timer(timers.vecRedistTime_);
    b.get1dCopy(Teuchos::arrayViewFromVector(entries), rows, Teuchos::ptrFromRef(map), Amesos2::DISTRIBUTED);
  });
  {
    const Teuchos::TimeMonitor timer(timers.solveTime_);
    solve({entries.data(), count, rows, rows});
  }
  comm.callLibrary([&] {
    const Teuchos::TimeMonitor timer(timers.vecRedistTime_);
    x.put1dData(Teuchos::arrayViewFromVector(std::as_const(entries)), rows, Teuchos::ptrFromRef(map),
                Amesos2::DISTRIBUTED);
  });
}

}  // namespace RFDDES
