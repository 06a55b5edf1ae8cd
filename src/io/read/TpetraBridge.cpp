#include "io/read/TpetraBridge.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include "io/Collective.hpp"
#include "support/Buffer.hpp"
#include "support/Compatibility.hpp"
#include "support/Ghosts.hpp"

namespace RFDDES {
namespace {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using CrsGraph = CrsMatrix::crs_graph_type;
using LocalGraph = CrsGraph::local_graph_device_type;
using Vectors = Tpetra::MultiVector<double>;

/// An array for Tpetra to own, which `fill` writes on the host.
template <class View, class Fill>
View filledView(const std::string& label, std::size_t length, const Fill& fill) {
  makeRoomFor(length);
  View view(Kokkos::view_alloc(Kokkos::WithoutInitializing, label), length);
  const auto host = Kokkos::create_mirror_view(view);
  adviseHugePages(host.data(), length * sizeof(*host.data()));
  fill(host.data());
  Kokkos::deep_copy(view, host);
  return view;
}

/// Visits the entries in the columns of other ranks. As a row ascends, they stand at its two ends.
template <class Visit>
void forEachRemoteEntry(const RowPattern& pattern, const Visit& visit) {
  const auto column = [&](std::size_t k) { return pattern.columns[k] - pattern.base; };
  for (int row = 0; row < pattern.range.size(); ++row) {
    std::size_t first = pattern.starts[row];
    std::size_t last = pattern.starts[row + 1];
    for (; first < last && column(first) < pattern.range.begin; ++first) visit(first, column(first));
    for (; first < last && column(last - 1) >= pattern.range.end; --last) visit(last - 1, column(last - 1));
  }
}

/// For a rank with more entries than the matrix has rows, which can afford a table of them all.
std::vector<GlobalOrdinal> numberByTable(const RowPattern& pattern, int* local) {
  std::vector<int> numbers(pattern.size + pattern.base, 0);
  std::fill_n(numbers.begin() + pattern.base + pattern.range.begin, pattern.range.size(), 1);
  const int* const end = pattern.columns + pattern.starts.back();
  std::for_each(pattern.columns, end, [&](int column) { numbers[column] = 1; });
  std::vector<GlobalOrdinal> globals;
  for (int column = 0; column < pattern.size; ++column) {
    if (std::exchange(numbers[column + pattern.base], length(globals)) == 1) globals.push_back(column);
  }
  std::transform(pattern.columns, end, local, [&](int column) { return numbers[column]; });
  return globals;
}

/// Writes the local number of each entry's column, and returns the global numbers of those. They ascend, so the rows
/// stay sorted, here and in the solver, and no value has to move.
std::vector<GlobalOrdinal> numberColumns(const RowPattern& pattern, int* local) {
  if (pattern.starts.back() > static_cast<std::size_t>(pattern.size)) return numberByTable(pattern, local);
  const RowRange own = pattern.range;
  GhostTable table;
  forEachRemoteEntry(pattern, [&](std::size_t /*entry*/, int column) { table.numberOf(column); });
  const std::vector<int>& remote = table.columns();
  const auto lower =
      static_cast<int>(std::count_if(remote.begin(), remote.end(), [&](int c) { return c < own.begin; }));
  std::vector<int> numbers = inverse(orderBy(length(remote), [&](int k) { return remote[k]; }));
  std::vector<GlobalOrdinal> globals(remote.size() + own.size());
  std::iota(globals.begin() + lower, globals.begin() + lower + own.size(), own.begin);
  for (int k = 0; k < length(remote); ++k) {
    if (numbers[k] >= lower) numbers[k] += own.size();
    globals[numbers[k]] = remote[k];
  }
  const int offset = lower - own.begin - pattern.base;
  std::transform(pattern.columns, pattern.columns + pattern.starts.back(), local, [=](int c) { return c + offset; });
  forEachRemoteEntry(pattern, [&](std::size_t entry, int column) { local[entry] = numbers[table.numberOf(column)]; });
  return globals;
}

/// Collective.
Teuchos::RCP<const CrsGraph> makeGraph(const RowPattern& pattern, MPI_Comm comm) {
  std::vector<GlobalOrdinal> globals;
  LocalGraph local;
  runTogether(comm, [&] {
    const auto copyStarts = [&](auto* starts) { std::copy(pattern.starts.begin(), pattern.starts.end(), starts); };
    local = LocalGraph(
        filledView<LocalGraph::entries_type>("RFDDES::Input::columns", pattern.starts.back(),
                                             [&](int* columns) { globals = numberColumns(pattern, columns); }),
        filledView<LocalGraph::row_map_type::non_const_type>("RFDDES::Input::starts", pattern.starts.size(),
                                                             copyStarts));
  });
  const Teuchos::RCP<const Teuchos::Comm<int>> ranks = Teuchos::rcp(new Teuchos::MpiComm<int>(comm));
  const auto rowMap = Teuchos::rcp(new const Map(pattern.size, pattern.range.size(), 0, ranks));
  const auto columnMap = Teuchos::rcp(new const Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                                    Teuchos::arrayViewFromVector(globals), 0, ranks));
  return Teuchos::rcp(new const CrsGraph(local, rowMap, columnMap, rowMap, rowMap));
}

/// Only for this rank's rows. If it holds on every rank, the ranks have the same rows too.
bool hasPattern(const CrsGraph& graph, const RowPattern& pattern) {
  const auto local = graph.getLocalGraphHost();
  const auto* starts = local.row_map.data();
  if (!std::equal(pattern.starts.begin(), pattern.starts.end(), starts, starts + local.row_map.extent(0))) return false;
  const auto globals = graph.getColMap()->getMyGlobalIndices();
  return std::equal(pattern.columns, pattern.columns + pattern.starts.back(), local.entries.data(),
                    [&](int column, int number) { return column - pattern.base == globals(number); });
}

/// Collective. `valueAt` gives each of the `entries` of this rank.
template <class ValueAt>
Teuchos::RCP<const CrsMatrix> makeMatrix(const Teuchos::RCP<const CrsGraph>& graph, std::size_t entries,
                                         const ValueAt& valueAt, MPI_Comm comm) {
  using Values = CrsMatrix::local_matrix_device_type::values_type;
  Values values;
  runTogether(comm, [&] {
    values = filledView<Values>("RFDDES::Input::values", entries, [&](double* target) {
      for (std::size_t k = 0; k < entries; ++k) target[k] = valueAt(k);
    });
  });
  const auto matrix = Teuchos::rcp(new CrsMatrix(graph, values));
  matrix->fillComplete(graph->getDomainMap(), graph->getRangeMap());
  return matrix;
}

}  // namespace

Teuchos::RCP<const Tpetra::RowMatrix<double>> makeTpetraMatrix(LocalRows rows, MPI_Comm comm) {
  const auto graph = makeGraph({rows.size, rows.range, std::move(rows.starts), rows.columns.data()}, comm);
  rows.columns = std::vector<int>();  // This keeps the peak well below two matrices.
  const auto valueAt = [&](std::size_t k) { return rows.values[k]; };
  return makeMatrix(graph, rows.values.size(), valueAt, comm);
}

TpetraParts makeTpetraParts(FileRows rows, MPI_Comm comm) {
  const auto imaginary = rows.imaginary ? makeTpetraMatrix(std::move(*rows.imaginary), comm) : Teuchos::null;
  return {makeTpetraMatrix(std::move(static_cast<LocalRows&>(rows)), comm), imaginary};
}

TpetraParts makeTpetraParts(const RowPattern& pattern, const double* values, bool complex, bool conjugate,
                            const TpetraParts& earlier, MPI_Comm comm) {
  Teuchos::RCP<const CrsGraph> graph;
  if (!earlier.real.is_null()) graph = dynamic_cast<const CrsMatrix&>(*earlier.real).getCrsGraph();
  if (!onEveryRank(comm, !graph.is_null() && hasPattern(*graph, pattern))) graph = makeGraph(pattern, comm);
  const auto part = [&](const auto& valueAt) { return makeMatrix(graph, pattern.starts.back(), valueAt, comm); };
  if (!complex) return {part([=](std::size_t k) { return values[k]; }), Teuchos::null};
  const double sign = conjugate ? -1 : 1;
  return {part([=](std::size_t k) { return values[2 * k]; }),
          part([=](std::size_t k) { return sign * values[2 * k + 1]; })};
}

Teuchos::RCP<const Vectors> makeTpetraVectors(const Tpetra::RowMatrix<double>& matrix, int count, bool complex,
                                              const double* entries) {
  const std::size_t parts = complex ? 2 : 1;
  const std::size_t rows = localSize(*matrix.getRowMap());
  auto vectors = Teuchos::rcp(new Vectors(matrix.getRowMap(), parts * count, false));
  for (std::size_t j = 0; j < parts * count; ++j) {
    const Teuchos::ArrayRCP<double> column = vectors->getDataNonConst(j);
    for (std::size_t i = 0; i < rows; ++i) column[i] = entries[parts * (j / parts * rows + i) + j % parts];
  }
  return vectors;
}

Teuchos::RCP<const Vectors> withImaginaryParts(const Vectors& vectors) {
  auto complex = Teuchos::rcp(new Vectors(vectors.getMap(), 2 * vectors.getNumVectors()));
  for (std::size_t j = 0; j < vectors.getNumVectors(); ++j) {
    const Teuchos::ArrayRCP<const double> column = vectors.getData(j);
    std::copy(column.begin(), column.end(), complex->getDataNonConst(2 * j).begin());
  }
  return complex;
}

}  // namespace RFDDES
