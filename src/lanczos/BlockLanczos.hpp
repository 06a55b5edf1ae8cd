// Block Lanczos with full reorthogonalisation, for an operator that is self-adjoint in the M inner product.
#pragma once

#include <functional>
#include <vector>

#include "kernels/Random.hpp"
#include "pencil/Pencil.hpp"

namespace RFDDES {

/// Every call is collective.
class BlockLanczos {
 public:
  /// Turns M x into the operator times x. The operator's largest eigenvalues should not be far from 1.
  using Operator = std::function<void(const View&)>;

  struct RitzPairs {
    std::vector<double> values;     ///< Of the operator, ascending.
    std::vector<double> residuals;  ///< In the M norm.
    /// Combines the basis into the Ritz vectors times the operator, over their values.
    Dense coefficients;
  };

  /// Starts from `width` random vectors, and stays in the complement of the orthonormal vectors `deflated`.
  BlockLanczos(const Pencil& pencil, Operator op, std::vector<View> deflated, int width, Random& random);

  /// False once the space is invariant, or its vectors have drifted too far into the null space of M.
  [[nodiscard]] bool canGrow() const;
  void step();
  [[nodiscard]] int size() const { return projected_.rows; }
  [[nodiscard]] RitzPairs ritzPairs() const;
  /// The listed Ritz vectors.
  [[nodiscard]] Panels vectors(const RitzPairs& pairs, const std::vector<int>& listed) const;

 private:
  [[nodiscard]] Basis known(std::size_t firstBlock, bool withDeflated) const;
  void push(Orthonormalised block);

  const Pencil& pencil_;
  Metric metric_;
  Operator operator_;
  std::vector<View> deflated_;
  std::vector<Dense> weightedDeflated_;
  std::vector<Dense> blocks_;    ///< The last one is the residual block, which the operator has not met.
  std::vector<Dense> weighted_;  ///< M times the blocks; only the last two unless M is costly.
  Dense projected_;              ///< Upper triangle.
  Dense coupling_;               ///< Of the residual block to the one before.
  double firstGrowth_ = 1;
  double growth_ = 1;
};

}  // namespace RFDDES
