// The basis V_j in which one subdomain's part of the eigenvectors is sought, all in real arithmetic.
//
// The interior part of an eigenvector is u = Phi y + c, where Phi = -B_sigma^-1 E_sigma extends the boundary values y
// statically. With theta = lambda - sigma and T = B_sigma^-1 M_B, the resolvent expansion of the rest is
//
//     c = sum over l >= 1 of theta^l T^(l-1) B_sigma^-1 (M_B Phi + M_E) y,
//
// which holds the paper's Sigma and Gamma terms together. It is run as a block Krylov process in which T meets only
// the directions that matter. Those it has met are "closed" and form V_j; the others are "open". After each step the
// expansion is summed in the closed space, and what it then spills into the open directions shows which to close next.
#pragma once

#include <vector>

#include "interior/Condensation.hpp"
#include "interior/ExpansionGoal.hpp"
#include "kernels/Lapack.hpp"
#include "kernels/Orthonormalise.hpp"
#include "kernels/Panels.hpp"
#include "kernels/Random.hpp"
#include "pencil/Decomposition.hpp"

namespace RFDDES {

/// A subdomain in the projected pencil, in coordinates that diagonalise its interior block.
struct ReducedInterior {
  Dense basis;                 ///< V_j, M_B-orthonormal.
  std::vector<double> values;  ///< V_j' B_sigma V_j
  Dense coupling;              ///< V_j' (M_B Phi + M_E)
};

/// Does not communicate.
class InteriorBasis {
 public:
  /// `condensation` is that of the subdomain at goal.shift, and `massDiagonal` that of its interior rows.
  InteriorBasis(const Subdomain& subdomain, const Condensation& condensation, const double* massDiagonal,
                const ExpansionGoal& goal);

  /// Starts the expansion for the boundary values in the columns of `traces`, and returns the number of directions in
  /// its first term that matter.
  int start(const View& traces);
  /// Adds terms until they are negligible, and returns how many.
  int expand();
  /// Adds the paper's terms for the expansion order psi as they are, without weights.
  void addPaperTerms(const View& traces, int order);
  /// Adds the span of the given interior vectors. Call it before start().
  void add(Dense vectors);
  /// Extends the basis until it holds the `count` eigenvectors of (B_j, M_B) in the range of the goal. They supply the
  /// eigenvectors of the pencil that vanish on the interface, and cancel the poles of the expansion.
  void resolveEigenvectors(int count, Random random);

  /// With eigenvalues on both sides of the shift, a mixture of far eigenvectors can have a Ritz value near it, which
  /// would put a false eigenvalue into the projected pencil. Closing its image under T drives that value far away.
  void removeSpuriousValues();

  [[nodiscard]] int size() const { return closed_.columns; }
  [[nodiscard]] ReducedInterior finish() &&;

 private:
  /// (M_B Phi + M_E) y
  [[nodiscard]] Dense staticLoad(const View& traces) const;
  [[nodiscard]] Dense stiffnessTimes(const View& x) const;
  /// The Ritz pairs of B_sigma in the closed directions.
  const DenseEigenpairs& ritzPairs();

  /// Makes the vectors' new directions open, and returns the coordinates of the vectors.
  Dense open(Dense vectors);
  /// Closes the last `count` open directions. With `followUp`, what T makes of them becomes open.
  void close(int count, bool followUp);
  /// Closes the open directions that the columns of `spill`, in their coordinates, need. Returns their number.
  int closeNeeded(const View& spill);
  /// The parts in the open directions of the expansion's sum for lambda at the ends of its range.
  [[nodiscard]] Dense spill() const;

  const Subdomain& subdomain_;
  const Condensation& condensation_;
  ExpansionGoal goal_;
  Metric metric_;
  Panels vectors_;  ///< M_B-orthonormal. The matrices below hold coordinates in them.
  Dense stiffness_;
  Dense closed_;
  Dense open_;
  Dense images_;  ///< T times the closed directions.
  DenseEigenpairs ritz_;
  Dense source_;    ///< The first term of the expansion, without theta.
  Dense coupling_;  ///< (M_B Phi + M_E)' times the closed directions.
};

}  // namespace RFDDES
