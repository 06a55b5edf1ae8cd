// Block orthonormalisation with rank detection, in a semidefinite inner product.
//
// Each pass is one block Gram-Schmidt step and one SVQB step (Stathopoulos and Wu, SIAM J. Sci. Comput. 23, 2002).
// Passes repeat until one of them meets neither cancellation nor ill-conditioning.
#pragma once

#include <functional>
#include <vector>

#include "kernels/Block.hpp"
#include "kernels/Field.hpp"
#include "support/Comm.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// The inner product x' M y on vectors whose rows are spread over `comm`.
template <class T>
struct MetricOf {
  Comm comm;
  std::function<void(const ViewOf<T>& x, const ViewOf<T>& y)> apply;  ///< y = M x
  const double* diagonal = nullptr;                                   ///< Of M; it sets the level of rounding noise.
  /// A vector whose x' diag(M) x is so many times x' M x is no noise yet, but as it should be.
  double growth = 1;
  Field field = Field::real;  ///< Of the vectors.

  [[nodiscard]] DenseOf<T> times(const ViewOf<T>& x) const {
    DenseOf<T> y(x.rows, x.columns);
    apply(x, y);
    return y;
  }

  /// Collective. [blocks]^H weighted, where that is M times some vectors.
  [[nodiscard]] Dense products(const std::vector<BlockOf<T>>& blocks, const ViewOf<T>& weighted) const {
    Dense result = innerProducts(field, blocks, weighted);
    comm.sum(result.data, static_cast<std::size_t>(result.rows) * result.columns);
    return result;
  }

  /// x coefficients
  [[nodiscard]] DenseOf<T> combination(const ViewOf<T>& x, const View& coefficients) const {
    DenseOf<T> y(x.rows, coefficients.columns / partsOf(field));
    combine<T>(field, 1, {x}, coefficients, 0, y);
    return y;
  }
};

using Metric = MetricOf<double>;

/// Orthonormal vectors to project out. `weighted` holds M times each block, or is empty if that is not stored.
template <class T>
struct BasisOf {
  std::vector<BlockOf<T>> blocks;
  std::vector<BlockOf<T>> weighted;
};

using Basis = BasisOf<double>;

/// A pass that shrinks no squared length further than this leaves errors of epsilon over it.
template <class T>
constexpr double benignLoss = isSingle<T> ? 0.02 : 1e-3;

/// The input equals basis * projections + vectors * factor, up to the directions that were dropped.
template <class T>
struct OrthonormalisedOf {
  DenseOf<T> vectors;
  DenseOf<T> weighted;  ///< M * vectors
  Dense projections;
  Dense factor;
  /// The largest x' diag(M) x. Far above 1, a vector lies mostly in the null space of M.
  double nullSpaceGrowth = 0;
};

using Orthonormalised = OrthonormalisedOf<double>;

/// Collective. Directions shorter than `negligible`, or lost in rounding, are dropped.
template <class T>
OrthonormalisedOf<T> orthonormalise(const MetricOf<T>& metric, const BasisOf<T>& basis, DenseOf<T> block,
                                    double negligible = 0);

/// Collective. Removes from `block` its part in the span of `basis`, in one pass, and returns the coefficients.
template <class T>
Dense projectOut(const MetricOf<T>& metric, const BasisOf<T>& basis, const ViewOf<T>& block);

/// Collective. For each block of `later`, those of `earlier` that must be projected out of it, so that no vector keeps
/// a part along the other side that is much longer than `allowed`. It takes a few products with each, whatever their
/// number.
std::vector<std::vector<int>> overlapping(const Metric& metric, const std::vector<Block>& earlier,
                                          const std::vector<Block>& later, double allowed);

/// For x' y.
Metric euclidean(const Comm& comm);

/// Collective.
void sumOverRanks(const Comm& comm, const Dense& block);
/// Collective. columnDots() over all ranks.
template <class T = double>
std::vector<double> globalDots(const Comm& comm, const ViewOf<T>& x, const ViewOf<T>& y,
                               const double* weights = nullptr) {
  std::vector<double> result = columnDots(x, y, weights);
  comm.sum(result);
  return result;
}

/// Collective. a' b over all ranks, where `a` is a view or a list of blocks.
template <class Left, class T>
Dense globalInnerProducts(const Comm& comm, const Left& a, const ViewOf<T>& b) {
  Dense result = innerProducts(a, b);
  sumOverRanks(comm, result);
  return result;
}

}  // namespace RFDDES
