// The basis V_j in which one subdomain's part of the eigenvectors is sought, all in real arithmetic.
//
// The interior part of an eigenvector is u = Phi y + c, where Phi = -B_sigma^-1 E_sigma extends the boundary values y
// statically. With theta = lambda - sigma and T = B_sigma^-1 M_B, the resolvent expansion of the rest is
//
//     c = sum over l >= 1 of theta^l T^(l-1) B_sigma^-1 (M_B Phi + M_E) y,
//
// which holds the paper's Sigma and Gamma terms together. It is run as a block Krylov process that carries the size of
// each direction along, and drops those too small to matter.
#pragma once

#include <vector>

#include "factor/PartialFactor.hpp"
#include "partition/Decomposition.hpp"
#include "support/Orthonormalise.hpp"
#include "support/Panels.hpp"
#include "support/Random.hpp"

namespace RFDDES {

/// What the expansion aims at. A direction is dropped if it stays below both errors.
struct ExpansionGoal {
  double shift = 0;     ///< sigma
  double reach = 0;     ///< The largest |lambda - sigma|.
  double energy = 0;    ///< Error in an eigenvalue.
  double residual = 0;  ///< Norm of a residual.
};

/// A subdomain in the projected pencil, in coordinates that diagonalise its interior block.
struct ReducedInterior {
  Panels basis;                ///< M_B-orthonormal.
  Dense rotation;              ///< V_j = basis * rotation
  std::vector<double> values;  ///< V_j' B_sigma V_j
  Dense coupling;              ///< V_j' (M_B Phi + M_E)
};

/// Does not communicate.
class InteriorBasis {
 public:
  /// `factor` is that of the subdomain at goal.shift, and `massDiagonal` that of its interior rows.
  InteriorBasis(const Subdomain& subdomain, const PartialFactor<double>& factor, const double* massDiagonal,
                const ExpansionGoal& goal);

  /// Adds the first term of the expansion for the boundary values in the columns of `traces`, and returns the number
  /// of directions that it needed.
  int start(const View& traces);
  /// Adds the next terms until they are negligible, but at most `terms` of them. Returns how many it added.
  int expand(int terms);
  /// Adds the paper's terms for the expansion order psi as they are, without weights.
  void addPaperTerms(const View& traces, int order);
  /// Adds the span of the given interior vectors.
  void add(Dense vectors);
  /// Extends the basis until it holds the `count` eigenvectors of (B_j, M_B) between the two eigenvalues. They supply
  /// the eigenvectors of the pencil that vanish on the interface, and cancel the poles of the expansion.
  void resolveEigenvectors(double lower, double upper, int count, Random random);

  [[nodiscard]] int size() const { return basis_.columns(); }
  [[nodiscard]] ReducedInterior finish() &&;

 private:
  /// (M_B Phi + M_E) y
  [[nodiscard]] Dense staticLoad(const View& traces) const;
  /// x = B_sigma^-1 x; returns Phi' x for the x given.
  Dense solve(const View& x) const;
  [[nodiscard]] Dense stiffnessTimes(const View& x) const;
  /// Adds the directions of `candidates` that matter, and makes their next term pending. Returns their number.
  int accept(const View& candidates);
  /// Appends orthonormal vectors to the basis, and returns T times them.
  Dense append(Orthonormalised block);

  const Subdomain& subdomain_;
  const PartialFactor<double>& factor_;
  ExpansionGoal goal_;
  Metric metric_;
  Panels basis_;
  Dense stiffness_;  ///< The upper triangle of basis' B_sigma basis.
  Dense coupling_;
  Dense pending_;
};

}  // namespace RFDDES
