#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>
#include <cstring>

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

}  // namespace
}  // namespace RFDDES::Testing
