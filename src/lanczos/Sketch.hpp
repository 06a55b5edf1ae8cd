// Tells which panels of a Lanczos basis a new block has lost its orthogonality to, for the price of one narrow panel.
//
// The loss grows along the Ritz vectors that have converged, and fastest along those that did so first. Those lie in
// the first panels. So the panels form ever longer groups, and each group is watched through random sums of its
// vectors.
#pragma once

#include <vector>

#include "kernels/Orthonormalise.hpp"
#include "kernels/Random.hpp"

namespace RFDDES {

template <class T>
class Sketch {
 public:
  struct Loss {
    int panels = 0;   ///< So many of the first must be projected out.
    double rest = 0;  ///< About the length of what the second block has along the others, for each column.
  };

  /// Collective. The loss of two successive blocks, of which `weighted` has the products with M side by side. The
  /// second has about the length `scale`, and either may have the share `allowed` along any group. The `panels` must
  /// begin with those of the last call.
  Loss lossOf(const MetricOf<T>& metric, const std::vector<BlockOf<T>>& panels, const ViewOf<T>& weighted, double scale,
              double allowed);

 private:
  DenseOf<T> sums_;
  int summed_ = 0;  ///< Panels.
  Random random_{0, 0};
};

}  // namespace RFDDES
