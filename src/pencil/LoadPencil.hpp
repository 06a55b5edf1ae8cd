// The pencil K - lambda G of a buckling problem, as a view of the plain pencil -G - nu K, with nu = -1 / lambda.
//
// The solvers need a definite metric, so they work on the plain one. But load factors are spread like the eigenvalues
// of a vibrating body, and the values nu are not: they crowd towards 0, where those of infinite load factors lie. So
// all counting is done here, and only the finished windows are carried over.
#pragma once

#include <algorithm>

#include "pencil/SplitPencil.hpp"
#include "pencil/Window.hpp"

namespace RFDDES {

/// A count is origin() plus the load factors between 0 and a positive shift, or less those between a negative one and
/// 0.
class LoadPencil : public Pencil {
 public:
  /// `constraints` is the number of multipliers in the plain pencil.
  LoadPencil(const SplitPencil& plain, int constraints);

  void apply(const Mix& mix, const View& x, const View& y) const override;
  [[nodiscard]] Attempt tryFactor(double shift) const override;

  /// The count at a load of 0.
  [[nodiscard]] Checkpoint origin() const { return {0, plain_.size, {}}; }
  /// About the smallest magnitude of a load factor, or a few times more.
  [[nodiscard]] double firstLoad() const {
    return 1 / std::max(plain_.scales.largestValue, plain_.scales.largestRatio / 10);
  }
  /// What to add to a place here for that in the plain pencil, on the side of 0 that has this sign.
  [[nodiscard]] long long placeOffset(double side) const {
    return side > 0 ? constraints_ - plain_.size : -constraints_;
  }
  /// For a count that is not at 0.
  [[nodiscard]] Checkpoint plainCount(const Checkpoint& count) const;

 private:
  const SplitPencil& plain_;
  int constraints_;
};

/// Collective. Throws InputError unless the M of the plain pencil, which is K, is positive definite beyond rounding.
/// Returns its scales with what that has shown.
Scales checkStiffness(const SplitPencil& plain, int constraints);

}  // namespace RFDDES
