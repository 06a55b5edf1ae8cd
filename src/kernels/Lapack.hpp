// Small dense symmetric eigenproblems and linear systems.
#pragma once

#include <vector>

#include "kernels/Dense.hpp"
#include "kernels/Field.hpp"
#include "support/Comm.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

struct DenseEigenpairs {
  std::vector<double> values;  ///< Ascending.
  Dense vectors;               ///< One per column.
};

/// The eigenpairs of a symmetric matrix, given by its upper triangle. Collective: rank 0 solves and the others
/// receive, so that all ranks decide alike whatever their processors. A complex matrix has each value twice.
DenseEigenpairs symmetricEigenpairs(const View& matrix, const Comm& comm = {}, Field field = Field::real);

/// How many eigenvalues of a Gram matrix are above a threshold, and above its rounding errors.
int countAbove(const std::vector<double>& ascending, double threshold);

/// The left singular vectors, one per column, whose singular values exceed `threshold`. Unlike a Gram matrix, this
/// resolves them down to rounding level. `matrix` has no more rows than columns. Collective.
Dense leftSingularVectors(const View& matrix, double threshold, const Comm& comm = {});

/// The eigenpairs of a symmetric pencil, orthonormal in the semidefinite `mass`, on the part of the space where `mass`
/// scaled to a unit diagonal exceeds `rankTolerance`. Collective.
DenseEigenpairs pencilEigenpairs(const View& stiffness, const View& mass, double rankTolerance, const Comm& comm = {},
                                 Field field = Field::real);

/// Some of the vectors behind a Gram matrix, which span the others but for a little.
struct Skeleton {
  std::vector<int> chosen;
  Dense orthonormaliser;  ///< Combines the chosen vectors into an orthonormal basis.
  Dense coordinates;      ///< Of all vectors in that basis.
};

/// By Cholesky's factorisation of the upper triangle with pivoting, until no squared distance exceeds `threshold`.
Skeleton skeletonOf(const View& gram, double threshold);

/// The P and D of P' A P = L D L', where D has blocks of order 1 and 2.
struct BlockPivots {
  bool regular = true;
  int negatives = 0;
  std::vector<int> order;  ///< Row i of P' A P is row order[i] of A.
  std::vector<double> diagonal;
  std::vector<double> beside;  ///< D(i + 1, i)

  /// x = D^-1 x
  void divide(const View& x) const;
};

/// Factors a symmetric matrix, given by its upper triangle, with rook pivoting. The triangle becomes L', with its ones.
BlockPivots factorIndefinite(const View& matrix);

/// (z I - matrix)^-1 load, for a symmetric matrix and a z off the real axis: the real parts, then the imaginary parts.
Dense resolvent(Complex z, const View& matrix, const View& load);

}  // namespace RFDDES
