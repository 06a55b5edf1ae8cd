// Each refusal reaches every rank, with its cause.
#include "Fixture.hpp"

namespace {

#define EXPECT_REFUSAL(words) EXPECT_PRED_FORMAT2(testing::IsSubstring, words, refusal())

TEST_F(Eps, AShellMatrixIsRefused) {
  Mat a = matrixOf({});
  Mat shell = nullptr;
  EXPECT_OK(MatCreateShell(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, 72, 72, nullptr, &shell));
  start(keep(shell), nullptr, "-eps_hermitian");
  EXPECT_REFUSAL("needs the entries of A, which a matrix of the type 'shell'");
  start(a, shell, "-eps_gen_hermitian");
  EXPECT_REFUSAL("needs the entries of B");
}

TEST_F(Eps, AMatrixThatIsNotHermitianIsRefusedAndTheEpsGoesOn) {
  for (const auto& [type, change, words] :
       {std::tuple{"", 1e-7, "A is not Hermitian"}, std::tuple{"-eps_hermitian", 0.5, "RFDDES: A is not"}}) {
    Mat a = matrixOf({});
    EXPECT_OK(MatSetValue(a, 0, 1, change, ADD_VALUES));
    EXPECT_OK(MatAssemblyBegin(a, MAT_FINAL_ASSEMBLY));
    EXPECT_OK(MatAssemblyEnd(a, MAT_FINAL_ASSEMBLY));
    start(a, nullptr, type);
    EXPECT_REFUSAL(words);
    EXPECT_OK(EPSSetOperators(eps, matrixOf({}), nullptr));
    expectPairs({Grid{}.spectrum().back()});
  }
}

#if defined(PETSC_USE_COMPLEX)
TEST_F(Eps, AComplexSymmetricMatrixIsRefused) {
  start(matrixOf({8, 9, 0, true, MATSBAIJ, 2}), nullptr, "-eps_hermitian");
  EXPECT_REFUSAL("complex symmetric, not Hermitian");
}
#endif

TEST_F(Eps, AnIndefiniteBIsRefused) {
  Mat a = matrixOf({});
  Mat b = matrixOf({8, 9, 3});
  start(a, b, "-eps_gen_indefinite");
  EXPECT_REFUSAL("positive semidefinite B");
  start(a, b, "-eps_gen_hermitian");
  EXPECT_REFUSAL("semidefinite");
}

TEST_F(Eps, WhatTheSolverLacksIsRefused) {
  Mat a = matrixOf({});
  const std::pair<const char*, const char*> cases[] = {
      {"-eps_all", "needs an interval"},
      {"-eps_largest_imaginary", "not by an imaginary part"},
      {"-eps_two_sided", "left eigenvectors"},
      {"-eps_balance oneside", "balancing"},
      {"-rg_type ellipse -rg_ellipse_radius 1", "region"},
      {"-eps_rfddes_method guess", "must be one of: auto"},
      {"-eps_rfddes_slices", "-eps_rfddes_slices needs a value"},
      {"-eps_rfddes_slices many", "many"},
  };
  for (const auto& [options, words] : cases) {
    start(a, nullptr, options);
    EXPECT_REFUSAL(words);
  }
}

TEST_F(Eps, ASpaceOfAnotherSizeIsRefused) {
  start(matrixOf({}), nullptr, "-eps_hermitian");
  Vec other = vectorLike(matrixOf({8, 10}));
  EXPECT_OK(EPSSetDeflationSpace(eps, 1, &other));
  EXPECT_REFUSAL("deflation space do not have the rows of A");
}

}  // namespace
