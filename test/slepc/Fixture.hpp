// A model problem with a known spectrum, and an EPS on it.
#pragma once

#include <gtest/gtest.h>
#include <slepceps.h>

#include <string>
#include <vector>

#define EXPECT_OK(call) EXPECT_EQ(static_cast<int>(call), 0)

using Values = std::vector<double>;

/// The Laplacian on a grid, less `shift` times the identity.
struct Grid {
  PetscInt width = 8;
  PetscInt height = 9;
  double shift = 0;
  /// Turns each unknown by a phase of its own, where scalars are complex. The spectrum stays.
  bool isTurned = true;
  MatType type = MATAIJ;
  PetscInt blockSize = 1;
  MPI_Comm comm = PETSC_COMM_WORLD;
  PetscInt ownRows = PETSC_DECIDE;

  Values spectrum() const;
};

Values firstOf(Values values, std::size_t count);
/// The `count` nearest to the target, the nearest first.
Values nearest(Values values, double target, std::size_t count);

class Eps : public testing::Test {
 protected:
  ~Eps() override;

  /// The fixture owns the matrices and the vectors.
  Mat keep(Mat matrix);
  Mat matrixOf(const Grid& grid);
  /// `value` on the diagonal, but for the first `zeros` rows.
  Mat diagonalLike(Mat like, double value, PetscInt zeros = 0);
  Vec vectorLike(Mat like);

  /// Replaces the EPS by one of the type rfddes with these options.
  void start(Mat a, Mat b, const std::string& options);
  void setOptions(const std::string& options);
  Values solve();
  /// Solves, and checks the values in their order, the residuals, and that the vectors are orthonormal.
  void expectPairs(const Values& expected);
  /// The message of the error with which EPSSolve fails on this rank.
  std::string refusal();
  std::string viewed();

  EPS eps = nullptr;

 private:
  std::vector<Mat> matrices_;
  std::vector<Vec> vectors_;
};
