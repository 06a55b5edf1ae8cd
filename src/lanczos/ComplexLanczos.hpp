// Block Lanczos in complex arithmetic, on a real pencil that stands for a Hermitian one and has a definite M.
//
// Each of its vectors z stands for two real ones, z and i z. So it applies the operator half as often as BlockLanczos
// would, and orthogonalises half as many vectors. It takes no care of a block that loses rank, and stops there.
#pragma once

#include <vector>

#include "lanczos/BlockLanczos.hpp"
#include "lanczos/SearchGoal.hpp"

namespace RFDDES {

/// As BlockLanczos, and in real terms: sizes count each vector twice, and each Ritz pair comes twice in a row. Every
/// call is collective.
class ComplexLanczos {
 public:
  using RitzPairs = BlockLanczos::RitzPairs;

  /// The span of `deflated` holds i times each of its vectors.
  ComplexLanczos(const Pencil& pencil, const ComplexRows& rows, BlockLanczos::Operator op, std::vector<Block> deflated,
                 const View& noise);

  [[nodiscard]] bool canGrow() const { return canGrow_; }
  void step();
  [[nodiscard]] int size() const { return projected_.columns; }
  [[nodiscard]] RitzPairs ritzPairs() const;
  [[nodiscard]] Panels vectors(const RitzPairs& pairs, const std::vector<int>& listed) &&;

 private:
  /// x = i x
  void turn(const View& x) const;
  /// The vectors `blocks` times complex coefficients, in the left half of `work_`.
  View combination(const std::vector<Block>& blocks, const View& coefficients) const;
  /// Fills `weighted_` with M x and -i M x.
  void weigh(const View& x) const;
  /// Makes the next block of `image`, and adds to `column` what that has along the basis.
  void append(const View& image, const View& column);

  const Pencil& pencil_;
  const ComplexRows& rows_;
  BlockLanczos::Operator operator_;
  std::vector<Block> deflated_;
  std::vector<Block> blocks_;  ///< The last is the residual block, which the operator has not met.
  Dense weighted_;             ///< For the last block, between steps.
  Dense work_;
  // A complex matrix has its real part on the left, and its imaginary part on the right.
  Dense projected_;  ///< Upper triangle.
  Dense coupling_;   ///< Of the residual block to the one before.
  bool canGrow_ = true;
};

}  // namespace RFDDES
