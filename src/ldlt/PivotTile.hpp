// P' A P = L D L' of one dense tile. A real one gets rook pivoting, and a complex one needs none.
#pragma once

#include <cmath>
#include <vector>

#include "kernels/Lapack.hpp"
#include "ldlt/Planes.hpp"
#include "symbolic/FrontTree.hpp"

namespace RFDDES {

template <class T>
class PivotTile {
 public:
  PivotTile() = default;
  /// The identity, which is also the room for a factor that another rank sends.
  explicit PivotTile(int size);
  /// Factors the upper triangle. If that is singular or not finite, the factor is that of the identity.
  explicit PivotTile(const Planes<T>& matrix);

  [[nodiscard]] bool regular() const { return pivots_.regular; }
  /// The negative eigenvalues, if T is real.
  [[nodiscard]] int negatives() const { return pivots_.negatives; }

  /// Appends the messages that carry what the next three need to or from a rank.
  void addMessages(int rank, std::vector<Comm::Message>& messages);

  /// x = L^-1 P' x; x = D^-1 x; and x = P L'^-1 x. See PartialFactor for complex blocks.
  void forward(const View& x) const;
  void divide(const View& x) const;
  void backward(const View& x) const;
  /// x = D^(1/2) x, if the tile is real and definite.
  void scaleByRoots(const View& x) const {
    scaleRows(x, mapped(pivots_.diagonal, [](double d) { return std::sqrt(d); }));
  }

 private:
  FrontTree tree_;
  std::vector<T> lower_;
  BlockPivots pivots_;
  std::vector<T> inverses_;  ///< Of a complex D.
};

}  // namespace RFDDES
