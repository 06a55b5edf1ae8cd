// Column-major matrices, and their products by level-3 BLAS. The threads share out the rows of a tall matrix.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <random>
#include <vector>

namespace Peer {

/// Adjacent columns of a matrix that is stored elsewhere.
struct View {
  double* data = nullptr;
  int rows = 0;
  int columns = 0;

  double& operator()(int i, int j) const { return data[i + static_cast<std::size_t>(j) * rows]; }
  [[nodiscard]] View part(int first, int count) const { return {&(*this)(0, first), rows, count}; }
};

/// Starts as zeros. The columns of a large one take no memory until they are written.
class Matrix : public View {
 public:
  Matrix(int height, int width);

 private:
  std::unique_ptr<void, decltype(&std::free)> memory_;
};

void randomise(View x, std::mt19937_64& generator);

void copy(View from, View to);

/// X^T Y.
Matrix innerProducts(View x, View y);

/// Y = alpha X C + beta Y, for a small C.
void combine(double alpha, View x, View c, double beta, View y);

/// X = X R^-1, for a small upper triangle R.
void divide(View x, View r);

/// Replaces a positive definite matrix by the upper triangle R with R^T R equal to it.
void cholesky(View a);

/// Returns the ascending eigenvalues of the matrix with this lower triangle, and replaces it by its eigenvectors.
std::vector<double> diagonalise(View a);

}  // namespace Peer
