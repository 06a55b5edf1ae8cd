// The sizes in a pencil that stand in for absolute tolerances. None depends on the units of the unknowns, but for the
// norms, which the backward error is defined with.
#pragma once

#include <cmath>
#include <vector>

#include "kernels/Exchange.hpp"
#include "kernels/Sparse.hpp"
#include "support/Comm.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// A "ratio" is the stiffness of one unknown over its mass.
struct Scales {
  /// The smallest distance at which shifts near `value` could be told apart.
  [[nodiscard]] double resolution(double value) const { return epsilon * (std::abs(value) + smallestRatio); }
  /// The backward error that no vector can avoid in the row of a null vector that is null only to `entryError`: the
  /// rounding of each row that it combines.
  [[nodiscard]] double heldRowError() const { return 10 * entryError; }

  double stiffnessNorm = 0;  ///< The largest absolute row sum of A, or of M if A is zero.
  double massNorm = 0;
  double smallestRatio = 1;
  double typicalRatio = 1;
  double largestRatio = 1;  ///< With absolute row sums: it bounds the spectrum if M is diagonal and definite.
  /// Beyond the ratios of the rows, eigenvalues come only from near-null vectors of M. They count as finite up to this
  /// multiple of the largest ratio: past that, rounding leaves their vectors no orthogonality to speak of.
  double beyondRatios = 1e9;
  bool massIndefinite = false;  ///< So the further out a shift is, the more its factorisation may need pivoting.
  bool massDominant = false;    ///< Each row of M is zero or dominated by its diagonal.
  bool massDefinite = false;    ///< M is safely positive definite.
  /// M is at least this multiple of its diagonal. It is 0 unless that is known, and M is definite.
  double massFloor = 0;
  double massRange = 1;  ///< The norm of M over the smallest entry on its diagonal.
  /// A vector with x' M x below this times x' diag(M) x has no mass but rounding. It is 0 if M is definite apart from
  /// its zero rows.
  double massNoise = 0;
  /// The largest x' diag(M) x over x' M x, by which rounding in M is magnified. It is 1 unless M is the stiffness of a
  /// buckling problem, whose modes are the very vectors that come near it.
  double massGrowth = 1;
  /// A factorisation counts if its matrix is further than this from a singular one, relatively. It is three rounding
  /// levels, unless the stiffness of a buckling problem is itself not much further.
  double leastDistance = 30 * epsilon;
  double entryError = 0;    ///< How far rounding may have moved an entry, relatively.
  double largestValue = 0;  ///< For buckling, an estimate from below of the largest magnitude of an eigenvalue.
};

/// The size of each unknown's entries.
struct RowScales {
  std::vector<double> stiffness;  ///< As from rowSizes().
  std::vector<double> mass;       ///< M_ii

  /// The square roots of the diagonal of |stiffnessFactor| A + |massFactor| M, with 1 for a zero.
  [[nodiscard]] std::vector<double> weights(double stiffnessFactor, double massFactor) const;
};

std::vector<double> diagonalOf(const Sparse& matrix);

/// Collective. Sizes s with |A_ij| <= sqrt(s_i s_j) that change with the units as a diagonal does. For a semidefinite
/// matrix they are its diagonal. A row with a weak diagonal, as of a Lagrange multiplier, gets what eliminating a
/// neighbour would leave there. `halo` fetches the columns beyond the rows.
std::vector<double> rowSizes(const Sparse& matrix, const std::vector<double>& masses, const Comm& comm,
                             const Exchange& halo);

/// Collective. Of M it finds only what its entries show without a factorisation. For buckling, any penalties are in M.
Scales measure(const SparsePair& matrices, const RowScales& rows, bool penaltiesInMass, const Comm& comm,
               const Exchange& halo);

}  // namespace RFDDES
