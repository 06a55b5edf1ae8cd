#include "io/read/TpetraBridge.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include "support/Ghosts.hpp"

namespace RFDDES {
namespace {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using Map = CrsMatrix::map_type;
using GlobalOrdinal = Map::global_ordinal_type;

/// Renumbers the columns as Tpetra prefers them, the owned ones first, and returns their global numbers.
std::vector<GlobalOrdinal> renumberColumns(LocalRows& rows) {
  const RowRange own = rows.range;
  int* const columns = rows.columns.data();
  double* const values = rows.values.data();
  for (int row = 0; row < own.size(); ++row) {
    // To keep the row sorted, its owned columns move in front of the lower remote ones.
    const std::size_t first = rows.starts[row];
    if (first == rows.starts[row + 1] || columns[first] >= own.begin) continue;
    const auto position = [&](int column) {
      return std::lower_bound(columns + first, columns + rows.starts[row + 1], column) - columns;
    };
    const std::ptrdiff_t middle = position(own.begin);
    const std::ptrdiff_t last = position(own.end);
    std::rotate(columns + first, columns + middle, columns + last);
    std::rotate(values + first, values + middle, values + last);
  }
  const std::vector<int> remote = localiseColumns({&rows.columns}, own.begin, own.size());
  std::vector<GlobalOrdinal> globals(own.size());
  std::iota(globals.begin(), globals.end(), own.begin);
  globals.insert(globals.end(), remote.begin(), remote.end());
  return globals;
}

/// Tpetra must own its arrays. Freeing each as soon as it is copied keeps the peak well below two matrices.
template <class T>
auto moveToDevice(std::vector<T> array, const std::string& label) {
  Kokkos::View<T*, CrsMatrix::device_type> view(Kokkos::view_alloc(Kokkos::WithoutInitializing, label), array.size());
  Kokkos::deep_copy(view, Kokkos::View<const T*, Kokkos::HostSpace>(array.data(), array.size()));
  return view;
}

}  // namespace

Teuchos::RCP<const Tpetra::RowMatrix<double>> makeTpetraMatrix(LocalRows rows, MPI_Comm comm) {
  const Teuchos::RCP<const Teuchos::Comm<int>> teuchosComm = Teuchos::rcp(new Teuchos::MpiComm<int>(comm));
  const auto rowMap = Teuchos::rcp(new const Map(rows.size, rows.range.size(), 0, teuchosComm));
  const std::vector<GlobalOrdinal> globals = renumberColumns(rows);
  const auto columnMap = Teuchos::rcp(new const Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                                    Teuchos::arrayViewFromVector(globals), 0, teuchosComm));

  const auto starts = moveToDevice(std::move(rows.starts), "RFDDES::Input::starts");
  const auto columns = moveToDevice(std::move(rows.columns), "RFDDES::Input::columns");
  const auto values = moveToDevice(std::move(rows.values), "RFDDES::Input::values");
  const auto matrix = Teuchos::rcp(new CrsMatrix(rowMap, columnMap, starts, columns, values));
  matrix->expertStaticFillComplete(rowMap, rowMap);
  return matrix;
}

TpetraParts makeTpetraParts(FileRows rows, MPI_Comm comm) {
  const auto imaginary = rows.imaginary ? makeTpetraMatrix(std::move(*rows.imaginary), comm) : Teuchos::null;
  return {makeTpetraMatrix(std::move(static_cast<LocalRows&>(rows)), comm), imaginary};
}

}  // namespace RFDDES
