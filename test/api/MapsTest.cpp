// Matrices whose maps differ from each other, and matrices of blocks.
#include <gtest/gtest.h>

#include <Tpetra_BlockCrsMatrix.hpp>
#include <map>

#include "RFDDES_SolverManager.hpp"
#include "common/Harness.hpp"
#include "support/Compatibility.hpp"

namespace RFDDES::Test {
namespace {

using Manager = SolverManager<double, MultiVector, Operator>;

const Model sheet = membrane(15, 13, false);
const std::vector<double> wanted = within(membraneSpectrum(15, 13, false), 0, 1);

/// Deals the indices out to the first `ranks` ranks, from the last index down.
Teuchos::RCP<const Map> dealtMap(int size, int ranks) {
  const auto comm = Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_WORLD));
  Teuchos::Array<GlobalOrdinal> own;
  for (int i = size - 1; i >= 0; --i) {
    if (i % ranks == comm->getRank()) own.push_back(i);
  }
  return Teuchos::rcp(new Map(size, own(), 0, comm));
}

Teuchos::RCP<const Matrix> pointMatrix(const Entries& entries, const Teuchos::RCP<const Map>& rows,
                                       const Teuchos::RCP<const Map>& domain) {
  const auto matrix = Teuchos::rcp(new Tpetra::CrsMatrix<double>(rows, 40));
  for (const Entry& entry : entries) {
    if (!rows->isNodeGlobalElement(entry.row)) continue;
    matrix->insertGlobalValues(entry.row, Teuchos::tuple<GlobalOrdinal>(entry.column), Teuchos::tuple(entry.value));
  }
  matrix->fillComplete(domain, domain);
  return matrix;
}

constexpr int blockSize = 3;

Teuchos::RCP<const Matrix> blockMatrix(const Entries& entries, const Teuchos::RCP<const Map>& nodes) {
  using BlockMatrix = Tpetra::BlockCrsMatrix<double>;
  constexpr bool rowMajor = std::is_same_v<BlockMatrix::little_block_type::array_layout, Kokkos::LayoutRight>;
  std::map<std::pair<GlobalOrdinal, GlobalOrdinal>, std::array<double, blockSize * blockSize>> blocks;
  for (const auto& [i, j, value] : entries) {
    const int place = rowMajor ? i % blockSize * blockSize + j % blockSize : j % blockSize * blockSize + i % blockSize;
    if (nodes->isNodeGlobalElement(i / blockSize)) blocks[{i / blockSize, j / blockSize}][place] += value;
  }
  Tpetra::CrsGraph<> graph(nodes, 20);
  for (const auto& [at, block] : blocks) graph.insertGlobalIndices(at.first, 1, &at.second);
  graph.fillComplete();
  const auto matrix = Teuchos::rcp(new BlockMatrix(graph, blockSize));
  for (const auto& [at, block] : blocks) {
    const int column = graph.getColMap()->getLocalElement(at.second);
    matrix->replaceLocalValues(nodes->getLocalElement(at.first), &column, block.data(), 1);
  }
  return matrix;
}

/// Judges the solution as an application would, by applying its own operators.
void expectOperatorsAccept(const Teuchos::RCP<const Matrix>& a, const Teuchos::RCP<const Matrix>& m) {
  const auto problem = makeEigenproblem(a, m);
  ASSERT_EQ(Manager(problem, interval(0, 1)).solve(), Anasazi::Converged);
  const MultiVector& x = *problem->getSolution().Evecs;
  ASSERT_TRUE(x.getMap()->isSameAs(*a->getDomainMap()));
  ASSERT_EQ(x.getNumVectors(), wanted.size());
  MultiVector residual(a->getRangeMap(), wanted.size());
  MultiVector weighted(a->getRangeMap(), wanted.size());
  a->apply(x, residual);
  m->apply(x, weighted);
  weighted.scale(Teuchos::arrayViewFromVector(wanted));
  residual.update(-1, weighted, 1);
  std::vector<double> norms(wanted.size());
  residual.norm2(Teuchos::arrayViewFromVector(norms));
  for (const double norm : norms) EXPECT_LT(norm, 1e-6);
  EXPECT_EQ(faultOf(sheet, wanted, wanted, gathered(x)), "");
}

TEST(Maps, TheSolutionIsOnTheDomainMapAndAllElseOnTheRowMap) {
  const auto even = tpetraMatrix(sheet.stiffness, sheet.size)->getRowMap();
  const auto dealt = dealtMap(sheet.size, worldSize());
  for (const auto& maps : {std::pair{even, dealt}, {dealt, even}, {dealt, dealtMap(sheet.size, 1)}}) {
    const auto a = pointMatrix(sheet.stiffness, maps.first, maps.second);
    const auto m = pointMatrix(sheet.mass, maps.first, maps.second);
    expectOperatorsAccept(a, m);

    const auto expectOnRows = [&](const std::vector<double>& values, const MultiVector& vectors) {
      EXPECT_TRUE(vectors.getMap()->isSameAs(*maps.first));
      EXPECT_EQ(faultOf(sheet, wanted, values, gathered(vectors)), "");
    };
    Solver solver(a, m, interval(0, 1));
    const Report& report = solver.solve();
    expectOnRows(report.eigenvalues, *solver.eigenvectors());

    Manager manager(makeEigenproblem(a, m), interval(0, 1));
    int slices = 0;
    manager.setSliceHandler([&](const std::vector<double>& values, const MultiVector& vectors) {
      ++slices;
      expectOnRows(values, vectors);
    });
    EXPECT_EQ(manager.solve(), Anasazi::Converged);
    EXPECT_EQ(slices, 1);
  }
}

TEST(Maps, AnIndexThatIsNoRowIsRefused) {
  const auto dealt = dealtMap(sheet.size, worldSize());
  const auto shifted = Teuchos::rcp(new Map(sheet.size, 1, dealt->getComm()));
  Solver solver(pointMatrix(sheet.stiffness, dealt, dealt), pointMatrix({{1, 1, 1}}, shifted, shifted), interval(0, 1));
  EXPECT_THROW(solver.solve(), InputError);
}

TEST(BlockMatrices, ServeAsEitherMatrixAlsoWithAnEmptyRank) {
  const int nodes = sheet.size / blockSize;
  const auto dealt = dealtMap(nodes, worldSize());
  const auto comm = dealt->getComm();
  const Teuchos::RCP<const Map> even = Teuchos::rcp(new Map(nodes, 0, comm));
  const auto onLastRank = contiguousMap(comm, comm->getRank() == worldSize() - 1 ? nodes : 0);
  for (const auto& map : {even, dealt, onLastRank, dealtMap(nodes, std::max(1, worldSize() - 1))}) {
    const auto a = blockMatrix(sheet.stiffness, map);
    const auto m = blockMatrix(sheet.mass, map);
    const auto points = a->getDomainMap();
    expectOperatorsAccept(a, m);
    expectOperatorsAccept(a, pointMatrix(sheet.mass, points, points));
    expectOperatorsAccept(pointMatrix(sheet.stiffness, points, points), m);

    Solver solver(a, m, interval(0, 1));
    const Report& report = solver.solve();
    EXPECT_TRUE(solver.eigenvectors()->getMap()->isSameAs(*a->getRangeMap()));
    EXPECT_EQ(faultOf(sheet, wanted, report.eigenvalues, gathered(*solver.eigenvectors())), "");
  }
}

}  // namespace
}  // namespace RFDDES::Test
