// The projected pencil (-V' C V, I) of the multilevel method. Each branch is coupled to all above it and to no other,
// so it factors along the tree without fill.
#pragma once

#include <vector>

#include "ldlt/SharedFactor.hpp"
#include "multilevel/Branches.hpp"
#include "pencil/Pencil.hpp"
#include "symbolic/FrontTree.hpp"

namespace RFDDES {

/// On each rank a vector lists the coordinates of each branch in turn. Only rank 0 has those of the root.
class TreePencil : public Pencil {
 public:
  /// Collective. `blockRows` has the upper triangle of V' C V for each branch: its own columns, and then those of each
  /// branch on the way to the root. The ranks' blocks of the root add up.
  TreePencil(const Comm& ranks, const std::vector<Branch>& branches, std::vector<Dense> blockRows);

  void apply(const Mix& mix, const View& x, const View& y) const override;
  [[nodiscard]] Attempt tryFactor(double shift) const override;

  /// Collective. The vectors with the rows of the root on every rank.
  [[nodiscard]] Dense withRoot(const View& x) const;

 private:
  class Factor;

  FrontTree tree_;
  SharedTree rootTree_;
  mutable std::shared_ptr<const SharedTop> rootTop_;
  SparsePair upper_;
};

}  // namespace RFDDES
