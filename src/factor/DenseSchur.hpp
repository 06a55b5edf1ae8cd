// A real Schur complement that is as good as dense, factored on rank 0 with rook pivoting by LAPACK.
//
// That is what one or two ranks share.
#pragma once

#include <vector>

#include "factor/FrontTree.hpp"
#include "kernels/Exchange.hpp"
#include "kernels/Lapack.hpp"

namespace RFDDES {

/// Every call but the destructor is collective.
class DenseSchur {
 public:
  /// Sums the ranks' contributions to a matrix of order `size`, and factors it. This rank's is on the unknowns
  /// `numbers`; `triangle` holds its columns, each from the diagonal down.
  DenseSchur(const Comm& comm, int size, const std::vector<int>& numbers, std::vector<double> triangle);

  [[nodiscard]] bool regular() const { return negatives_ >= 0; }
  [[nodiscard]] int negatives() const { return negatives_; }

  /// Takes this rank's contribution to the right-hand sides on its unknowns, and leaves the solution there.
  void solve(const View& contribution) const;

 private:
  Exchange fromRoot_;
  FrontTree tree_;
  Buffer<double> lower_;
  BlockPivots pivots_;
  int negatives_ = 0;
};

}  // namespace RFDDES
