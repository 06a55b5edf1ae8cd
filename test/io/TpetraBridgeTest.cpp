#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>
#include <cstring>
#include <set>

#include "Fixtures.hpp"
#include "io/Collective.hpp"
#include "io/read/TpetraBridge.hpp"
#include "io/write/TpetraVectors.hpp"
#include "io/write/VectorsFile.hpp"

namespace RFDDES::Testing {
namespace {

double entryAt(int row, int column) {
  return (row + 2 * column) % 3 == 1 ? 0 : 10 * row + column + 1;
}

// The product with the identity, written and read back, passes through both directions of the bridge.
TEST(TpetraBridge, AMatrixComesBackEntryForEntry) {
  for (const int size : {1, 2, 8}) {
    std::vector<StoredEntry> entries(static_cast<std::size_t>(size) * size);
    for (int k = 0; k < size * size; ++k) entries[k] = {k % size, k / size, entryAt(k % size, k / size)};
    const RowRange own = Share{rankIn(MPI_COMM_WORLD), ranksIn(MPI_COMM_WORLD)}.rows(size);
    const auto matrix = makeTpetraMatrix(compressRows({&entries}, {}, size, {}, own, "input"), MPI_COMM_WORLD);
    EXPECT_TRUE(matrix->isFillComplete());

    Tpetra::MultiVector<double> identity(matrix->getRowMap(), size);
    Tpetra::MultiVector<double> product(matrix->getRowMap(), size);
    for (int row = own.begin; row < own.end; ++row) identity.replaceGlobalValue(row, row, 1.0);
    matrix->apply(identity, product);

    const Folder folder;
    VectorsFile file(resolveDestination(folder.path("x.npy")), VectorsFormat::numpy, size, MPI_COMM_WORLD);
    withColumns(product, [&](const auto& columns) { file.append(columns); });
    file.finishWriting(true);
    file.commit();
    const std::string data = folder.read("x.npy").substr(128);
    ASSERT_EQ(data.size(), entries.size() * sizeof(double));
    std::vector<double> values(entries.size());
    std::memcpy(values.data(), data.data(), data.size());
    for (std::size_t k = 0; k < entries.size(); ++k) EXPECT_EQ(values[k], entries[k].value);
  }
}

/// A ring whose rows count from 1, and whose entries are the given complex numbers over and over.
TpetraParts ring(int reach, const std::vector<double>& pair, const TpetraParts& earlier) {
  constexpr int size = 12;
  RowPattern pattern{size, Share{rankIn(MPI_COMM_WORLD), ranksIn(MPI_COMM_WORLD)}.rows(size), {0}, nullptr, 1};
  std::vector<int> columns;
  std::vector<double> values;
  for (int row = pattern.range.begin; row < pattern.range.end; ++row) {
    for (const int column : std::set{(row + size - 1) % size, row, (row + (row == size - 1 ? reach : 1)) % size}) {
      columns.push_back(column + 1);
      values.insert(values.end(), pair.begin(), pair.end());
    }
    pattern.starts.push_back(columns.size());
  }
  pattern.columns = columns.data();
  return makeTpetraParts(pattern, values.data(), true, true, earlier, MPI_COMM_WORLD);
}

TEST(TpetraBridge, NewValuesShareTheGraphAndZerosStay) {
  const TpetraParts first = ring(1, {2, 3}, {});
  const TpetraParts second = ring(1, {0, 5}, first);
  EXPECT_EQ(second.real->getGraph().get(), first.real->getGraph().get());
  EXPECT_EQ(second.real->getGlobalNumEntries(), 36U);
  // Only the last rank sees this change.
  EXPECT_NE(ring(2, {2, 3}, second).real->getGraph().get(), second.real->getGraph().get());

  Tpetra::MultiVector<double> ones(first.real->getRowMap(), 1);
  Tpetra::MultiVector<double> sums(first.real->getRowMap(), 1);
  ones.putScalar(1);
  for (const auto& [part, sum] :
       {std::pair{first.real, 6}, {first.imaginary, -9}, {second.real, 0}, {second.imaginary, -15}}) {
    part->apply(ones, sums);
    for (const double entry : sums.getData(0)) EXPECT_EQ(entry, sum);
  }
}

}  // namespace
}  // namespace RFDDES::Testing
