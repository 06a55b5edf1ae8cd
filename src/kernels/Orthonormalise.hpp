// Block orthonormalisation with rank detection, in a semidefinite inner product.
//
// Each pass is one block Gram-Schmidt step and one SVQB step (Stathopoulos and Wu, SIAM J. Sci. Comput. 23, 2002).
// Passes repeat until one of them meets neither cancellation nor ill-conditioning.
#pragma once

#include <functional>
#include <vector>

#include "kernels/Block.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// The inner product x' M y on vectors whose rows are spread over `comm`.
struct Metric {
  Comm comm;
  std::function<void(const View& x, const View& y)> apply;  ///< y = M x
  const double* diagonal = nullptr;                         ///< Of M; it sets the level of rounding noise.
  /// A vector whose x' diag(M) x is so many times x' M x is no noise yet, but as it should be.
  double growth = 1;

  [[nodiscard]] Dense times(const View& x) const {
    Dense y(x.rows, x.columns);
    apply(x, y);
    return y;
  }
};

/// Orthonormal vectors to project out. `weighted` holds M times each block, or is empty if that is not stored.
struct Basis {
  std::vector<Block> blocks;
  std::vector<Block> weighted;
};

/// The input equals basis * projections + vectors * factor, up to the directions that were dropped.
struct Orthonormalised {
  Dense vectors;
  Dense weighted;  ///< M * vectors
  Dense projections;
  Dense factor;
  /// The largest x' diag(M) x. Far above 1, a vector lies mostly in the null space of M.
  double nullSpaceGrowth = 0;
};

/// Collective. Directions shorter than `negligible`, or lost in rounding, are dropped.
Orthonormalised orthonormalise(const Metric& metric, const Basis& basis, Dense block, double negligible = 0);

/// Collective. Removes from `block` its part in the span of `basis`, in one pass, and returns the coefficients.
Dense projectOut(const Metric& metric, const Basis& basis, const View& block);

/// For x' y.
Metric euclidean(const Comm& comm);

/// Collective.
void sumOverRanks(const Comm& comm, const Dense& block);
/// Collective. columnDots() over all ranks.
std::vector<double> globalDots(const Comm& comm, const View& x, const View& y, const double* weights = nullptr);
/// Collective. a' b over all ranks.
Dense globalInnerProducts(const Comm& comm, const View& a, const View& b);
Dense globalInnerProducts(const Comm& comm, const std::vector<Block>& blocks, const View& b);

}  // namespace RFDDES
