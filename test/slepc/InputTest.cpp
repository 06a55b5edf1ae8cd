// Kinds of matrices, communicators, spaces, and one solve after another.
#include <array>

#include "Fixture.hpp"

namespace {

const char* const lowest = "-eps_hermitian -eps_smallest_real -eps_nev 4";

TEST_F(Eps, EachStorageOfAMatrixServes) {
  const std::pair<MatType, PetscInt> kinds[] = {{MATAIJ, 1}, {MATBAIJ, 2}, {MATSBAIJ, 1}, {MATSBAIJ, 2}, {MATDENSE, 1}};
  for (const auto& [type, blockSize] : kinds) {
    SCOPED_TRACE(type + std::to_string(blockSize));
    // PETSc has no Hermitian SBAIJ with blocks.
    const Grid grid{8, 9, 0, std::string(type) != MATSBAIJ || blockSize == 1, type, blockSize};
    start(matrixOf(grid), nullptr, "-eps_smallest_real -eps_nev 4");
    expectPairs(firstOf(grid.spectrum(), 4));
  }
}

TEST_F(Eps, ANestedMatrixServes) {
  const Grid high{5, 6, -3};
  std::array<Mat, 4> blocks{matrixOf({}), nullptr, nullptr, matrixOf(high)};
  Mat nest = nullptr;
  EXPECT_OK(MatCreateNest(PETSC_COMM_WORLD, 2, nullptr, 2, nullptr, blocks.data(), &nest));
  start(keep(nest), nullptr, lowest);
  expectPairs(firstOf(Grid{}.spectrum(), 4));
}

TEST_F(Eps, EachCommunicatorSolvesItsOwnProblem) {
  int rank = 0;
  MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  Grid grid{8, 9 + 2 * (rank % 2)};
  MPI_Comm_split(PETSC_COMM_WORLD, rank % 2, -rank, &grid.comm);
  start(matrixOf(grid), nullptr, lowest);
  expectPairs(firstOf(grid.spectrum(), 4));
  MPI_Comm_free(&grid.comm);
}

TEST_F(Eps, ARankMayHaveNoRows) {
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  MPI_Comm_size(PETSC_COMM_WORLD, &ranks);
  Grid grid;
  grid.ownRows = rank == ranks - 1 ? grid.width * grid.height : 0;
  start(matrixOf(grid), nullptr, lowest);
  expectPairs(firstOf(grid.spectrum(), 4));
}

TEST_F(Eps, EachKindOfBasisHoldsTheVectors) {
  Mat a = matrixOf({7, 9, 0, false});
  for (const std::string type : {"svec", "mat", "vecs", "contiguous"}) {
    start(a, nullptr, std::string(lowest) + " -bv_type " + type);
    expectPairs(firstOf(Grid{7, 9}.spectrum(), 4));
  }
}

TEST_F(Eps, ADeflationSpaceServesOneSolve) {
  for (const bool isTurned : {true, false}) {
    const Grid grid{8, 9, 0, isTurned};
    const Values all = grid.spectrum();
    Mat a = matrixOf(grid);
    start(a, nullptr, std::string(lowest) + " -eps_tol 1e-12");
    expectPairs(firstOf(all, 4));
    std::array space{vectorLike(a), vectorLike(a), vectorLike(a)};
    for (int j = 0; j < 3; ++j) EXPECT_OK(EPSGetEigenvector(eps, j % 2, space[j], nullptr));
#if defined(PETSC_USE_COMPLEX)
    EXPECT_OK(VecScale(space[1], PETSC_i));
#endif
    EXPECT_OK(EPSSetDeflationSpace(eps, 3, space.data()));
    EXPECT_OK(EPSSetTolerances(eps, 1e-8, PETSC_DEFAULT));
    EXPECT_OK(EPSSetUp(eps));
    expectPairs({all.begin() + 2, all.begin() + 6});
    EXPECT_OK(EPSSetOperators(eps, a, nullptr));
    expectPairs(firstOf(all, 4));
  }
}

TEST_F(Eps, AnInitialSpaceOfAnySizeLeavesTheAnswer) {
  Mat a = matrixOf({8, 9, 0, false});
  start(a, nullptr, lowest);
  std::array<Vec, 9> space{};
  for (Vec& vector : space) EXPECT_OK(VecSetRandom(vector = vectorLike(a), nullptr));
  EXPECT_OK(EPSSetInitialSpace(eps, space.size(), space.data()));
  expectPairs(firstOf(Grid{}.spectrum(), 4));
}

TEST_F(Eps, OperatorsMayChangeBetweenSolves) {
  Mat a = matrixOf({});
  start(a, diagonalLike(a, 0.5), "-eps_gen_hermitian -eps_smallest_real");
  expectPairs({2 * Grid{}.spectrum()[0]});
  EXPECT_OK(MatShift(a, -1));
  EXPECT_OK(EPSSetOperators(eps, a, nullptr));
  expectPairs(firstOf(Grid{8, 9, 1}.spectrum(), 1));
  EXPECT_OK(EPSSetOperators(eps, matrixOf({5, 6}), nullptr));
  expectPairs(firstOf(Grid{5, 6}.spectrum(), 1));
  EXPECT_OK(EPSSetDimensions(eps, 7, PETSC_DEFAULT, PETSC_DEFAULT));
  EXPECT_OK(EPSSetOperators(eps, matrixOf({10, 11, 0, false}), nullptr));
  expectPairs(firstOf(Grid{10, 11}.spectrum(), 7));
}

}  // namespace
