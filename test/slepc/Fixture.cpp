#include "Fixture.hpp"

#include <algorithm>
#include <array>
#include <cmath>

Values Grid::spectrum() const {
  Values values;
  for (PetscInt i = 1; i <= width; ++i) {
    for (PetscInt j = 1; j <= height; ++j)
      values.push_back(4 - shift - 2 * std::cos(i * M_PI / (width + 1)) - 2 * std::cos(j * M_PI / (height + 1)));
  }
  std::sort(values.begin(), values.end());
  return values;
}

Values firstOf(Values values, std::size_t count) {
  values.resize(count);
  return values;
}

Values nearest(Values values, double target, std::size_t count) {
  std::sort(values.begin(), values.end(),
            [=](double x, double y) { return std::abs(x - target) < std::abs(y - target); });
  return firstOf(values, count);
}

Eps::~Eps() {
  EXPECT_OK(EPSDestroy(&eps));
  for (Mat& matrix : matrices_) EXPECT_OK(MatDestroy(&matrix));
  for (Vec& vector : vectors_) EXPECT_OK(VecDestroy(&vector));
}

Mat Eps::keep(Mat matrix) {
  return matrices_.emplace_back(matrix);
}

Mat Eps::matrixOf(const Grid& grid) {
  const PetscInt size = grid.width * grid.height;
  const bool isUpper = std::string(grid.type) == MATSBAIJ;
  Mat matrix = nullptr;
  EXPECT_OK(MatCreate(grid.comm, &matrix));
  EXPECT_OK(MatSetSizes(matrix, grid.ownRows, grid.ownRows, size, size));
  EXPECT_OK(MatSetBlockSize(matrix, grid.blockSize));
  EXPECT_OK(MatSetType(matrix, grid.type));
  EXPECT_OK(MatSetUp(matrix));
  PetscInt first = 0;
  PetscInt end = 0;
  EXPECT_OK(MatGetOwnershipRange(matrix, &first, &end));
  for (PetscInt row = first; row < end; ++row) {
    EXPECT_OK(MatSetValue(matrix, row, row, 4 - grid.shift, INSERT_VALUES));
    for (const PetscInt column : {row - grid.width, row - 1, row + 1, row + grid.width}) {
      const bool isNeighbour = column / grid.width == row / grid.width || column % grid.width == row % grid.width;
      if (column < (isUpper ? row : 0) || column >= size || !isNeighbour) continue;
      PetscScalar value = -1;
#if defined(PETSC_USE_COMPLEX)
      if (grid.isTurned) value *= PetscExpComplex(PETSC_i * (std::sin(row) - std::sin(column)));
#endif
      EXPECT_OK(MatSetValue(matrix, row, column, value, INSERT_VALUES));
    }
  }
  EXPECT_OK(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  EXPECT_OK(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  if (isUpper && grid.blockSize == 1) {
    EXPECT_OK(MatSetOption(matrix, MAT_HERMITIAN, PETSC_TRUE));
  }
  return keep(matrix);
}

Mat Eps::diagonalLike(Mat like, double value, PetscInt zeros) {
  PetscInt first = 0;
  PetscInt end = 0;
  Mat matrix = nullptr;
  EXPECT_OK(MatGetOwnershipRange(like, &first, &end));
  EXPECT_OK(MatCreateAIJ(PetscObjectComm(reinterpret_cast<PetscObject>(like)), end - first, end - first, PETSC_DECIDE,
                         PETSC_DECIDE, 1, nullptr, 0, nullptr, &matrix));
  for (PetscInt row = std::max(first, zeros); row < end; ++row)
    EXPECT_OK(MatSetValue(matrix, row, row, value, INSERT_VALUES));
  EXPECT_OK(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  EXPECT_OK(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  return keep(matrix);
}

Vec Eps::vectorLike(Mat like) {
  EXPECT_OK(MatCreateVecs(like, &vectors_.emplace_back(), nullptr));
  return vectors_.back();
}

void Eps::start(Mat a, Mat b, const std::string& options) {
  EXPECT_OK(EPSDestroy(&eps));
  EXPECT_OK(EPSCreate(PetscObjectComm(reinterpret_cast<PetscObject>(a)), &eps));
  EXPECT_OK(EPSSetOperators(eps, a, b));
  setOptions("-eps_type rfddes " + options);
}

void Eps::setOptions(const std::string& options) {
  EXPECT_OK(PetscOptionsClear(nullptr));
  EXPECT_OK(PetscOptionsInsertString(nullptr, options.c_str()));
  EXPECT_OK(EPSSetFromOptions(eps));
  EXPECT_OK(PetscOptionsClear(nullptr));
}

Values Eps::solve() {
  if (EPSSolve(eps)) {
    ADD_FAILURE() << "EPSSolve has failed.";
    return {};
  }
  PetscInt count = 0;
  EPSConvergedReason reason = EPS_CONVERGED_ITERATING;
  EXPECT_OK(EPSGetConverged(eps, &count));
  EXPECT_OK(EPSGetConvergedReason(eps, &reason));
  EXPECT_EQ(reason, EPS_CONVERGED_TOL);
  Values values;
  for (PetscInt j = 0; j < count; ++j) {
    PetscScalar value = 0;
    EXPECT_OK(EPSGetEigenvalue(eps, j, &value, nullptr));
    values.push_back(PetscRealPart(value));
  }
  return values;
}

void Eps::expectPairs(const Values& expected) {
  const Values values = solve();
  ASSERT_EQ(values.size(), expected.size());
  Mat a = nullptr;
  Mat b = nullptr;
  PetscBool isHermitian = PETSC_FALSE;
  PetscReal tolerance = 0;
  EXPECT_OK(EPSGetOperators(eps, &a, &b));
  EXPECT_OK(EPSIsHermitian(eps, &isHermitian));
  EXPECT_OK(EPSGetTolerances(eps, &tolerance, nullptr));
  Vec weighted = vectorLike(a);
  std::vector<Vec> vectors;
  for (std::size_t j = 0; j < values.size(); ++j) {
    EXPECT_NEAR(values[j], expected[j], 1e-8) << "pair " << j;
    PetscReal error = 0;
    EXPECT_OK(EPSComputeError(eps, j, EPS_ERROR_RELATIVE, &error));
    EXPECT_LT(error, std::max(1.1 * tolerance, 1e-11)) << "pair " << j;
    EXPECT_OK(EPSGetEigenvector(eps, j, vectors.emplace_back(vectorLike(a)), nullptr));
    EXPECT_OK(b != nullptr && isHermitian ? MatMult(b, vectors[j], weighted) : VecCopy(vectors[j], weighted));
    std::vector<PetscScalar> products(j + 1);
    EXPECT_OK(VecMDot(weighted, j + 1, vectors.data(), products.data()));
    for (std::size_t i = 0; i <= j; ++i) EXPECT_NEAR(PetscAbsScalar(products[i]), i == j ? 1 : 0, 1e-8);
  }
}

std::string Eps::refusal() {
  const auto record = [](MPI_Comm, int, const char*, const char*, PetscErrorCode code, PetscErrorType type,
                         const char* text, void* target) {
    if (type == PETSC_ERROR_INITIAL) *static_cast<std::string*>(target) = text;
    return code;
  };
  std::string message;
  EXPECT_OK(PetscPushErrorHandler(record, &message));
  EXPECT_NE(static_cast<int>(EPSSolve(eps)), 0);
  EXPECT_OK(PetscPopErrorHandler());
  return message;
}

std::string Eps::viewed() {
  std::array<char, 1 << 14> text{};
  FILE* file = fmemopen(text.data(), text.size() - 1, "w");
  PetscViewer viewer = nullptr;
  EXPECT_OK(PetscViewerASCIIOpenWithFILE(PETSC_COMM_WORLD, file, &viewer));
  EXPECT_OK(EPSView(eps, viewer));
  EXPECT_OK(PetscViewerDestroy(&viewer));
  fclose(file);
  MPI_Bcast(text.data(), text.size(), MPI_CHAR, 0, PETSC_COMM_WORLD);
  return text.data();
}
