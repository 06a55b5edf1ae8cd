// The pencil in the caller's distribution: checked, made exactly symmetric, and scaled to entries near 1.
#pragma once

#include <vector>

#include "support/Comm.hpp"
#include "support/Exchange.hpp"
#include "support/Sparse.hpp"

namespace RFDDES {

/// Magnitudes that stand in for absolute tolerances. A "ratio" is the stiffness of one unknown over its mass.
struct Scales {
  double stiffnessNorm = 0;  ///< The largest absolute row sum of A.
  double massNorm = 0;
  double smallestRatio = 1;
  double typicalRatio = 1;
  double largestRatio = 1;    ///< With absolute row sums: it bounds the spectrum if M is diagonal and definite.
  bool massDefinite = false;  ///< M is safely positive definite.
  bool weakDiagonal = false;  ///< Some row of A has its size from its neighbours, as in RowScales.

  /// The size against which the eigenvalue of a zero row, which rounding does not blur, counts as zero.
  [[nodiscard]] double zeroLevel() const { return smallestRatio / 10; }
};

/// The size of each unknown's entries, which makes tests independent of its unit.
struct RowScales {
  std::vector<double> stiffness;  ///< |A_ii|, or what its neighbours would leave there if that is more.
  std::vector<double> mass;       ///< M_ii

  /// The square roots of the diagonal of |stiffnessFactor| A + |massFactor| M, with 1 for a zero.
  [[nodiscard]] std::vector<double> weights(double stiffnessFactor, double massFactor) const;
};

struct RowPencil {
  /// Collective. Takes this rank's rows with global column numbers; the rows are numbered rank by rank. `names` holds
  /// the number by which messages call each row. Throws InputError for a pencil that cannot be solved.
  RowPencil(Comm communicator, SparsePair input, const std::vector<long long>& names);

  [[nodiscard]] int rows() const { return matrices.stiffness.rows(); }
  [[nodiscard]] int size() const { return offsets.back(); }
  /// Of a row or a ghost.
  [[nodiscard]] int globalNumber(int column) const {
    return column < rows() ? offsets[comm.rank()] + column : ghosts[column - rows()];
  }
  /// Of all rows of this rank.
  [[nodiscard]] std::vector<int> globalNumbers() const;
  /// Collective. y = mix x
  void apply(const Mix& mix, const View& x, const View& y) const;

  Comm comm;
  std::vector<int> offsets;
  SparsePair matrices;      ///< Columns number the rows of this rank, then the ghosts.
  std::vector<int> ghosts;  ///< Global numbers.
  Exchange halo;
  RowScales rowScales;
  Scales scales;
  double valueUnit = 1;   ///< The caller's eigenvalue is ours times this power of two.
  double vectorUnit = 1;  ///< The same for eigenvectors.
};

}  // namespace RFDDES
