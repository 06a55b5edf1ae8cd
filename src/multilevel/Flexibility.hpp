// The pencil in the coordinates of its own factor. With a definite A - sigma M = L D L' and z = D^(1/2) L' x,
//
//     C z = mu z,    C = unit D^(-1/2) L^-1 M L'^-1 D^(-1/2),    mu = unit / (lambda - sigma).
//
// The length of z is the energy of x, so errors in different rows add up in squares. A row of z is what its unknown
// does beyond following the later ones statically, and C couples two separators only if one lies under the other.
#pragma once

#include <vector>

#include "kernels/Random.hpp"
#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// Some vectors z, on this rank.
struct Coordinates {
  std::vector<Dense> interiors;  ///< Of each subdomain.
  /// On the touched unknowns. The Schur solver has no square root, so its rows hold this rank's share of their load.
  Dense interface;
};

/// A subdomain in a basis of its rows of z.
struct ReducedSubdomain {
  Dense vectors;
  Dense orthonormaliser;  ///< Combines them into the basis.
  /// Its part of z' C z is the squared length of onBasis q + onBoundary y, for the coordinates q and the values y of x
  /// on its boundary. That includes the `borrowedMass` of the boundary.
  Dense onBasis;
  Dense onBoundary;
};

/// Calls that name no subdomain are collective.
class Flexibility {
 public:
  /// What C z passes through on the interface.
  struct Passage {
    Dense traces;              ///< The values of x on the touched unknowns.
    std::vector<Dense> loads;  ///< unit Phi' M x of each subdomain, on its boundary.
  };

  /// image C z + same z + other w
  struct Weights {
    double image;
    double same;
    double other;
  };

  /// Both must outlive the result, and the factor has no negative pivot.
  Flexibility(const SplitPencil& whole, const SplitShiftedFactor& factor, double valueUnit);

  [[nodiscard]] double eigenvalueFor(double lambda) const { return unit / (lambda - shift); }

  /// Vectors whose part along each eigenvector has a variance of about mu.
  [[nodiscard]] Coordinates noise(int width, Random& random) const;

  /// Returns that sum. `passage` must have the traces of z, and gets the loads.
  [[nodiscard]] Coordinates combine(const Weights& weights, const Coordinates& z, const Coordinates& w,
                                    Passage& passage) const;

  /// From now on the subdomains have coordinates in these bases.
  void reduce(std::vector<ReducedSubdomain> subdomains) { reduced_ = std::move(subdomains); }
  [[nodiscard]] const ReducedSubdomain& reduced(int subdomain) const { return reduced_[subdomain]; }
  [[nodiscard]] ReducedSubdomain takeReduced(int subdomain) { return std::move(reduced_[subdomain]); }
  /// The loads of the mass that the reduced subdomains leave on the touched unknowns.
  [[nodiscard]] Dense interfaceLoads(const View& traces) const;

  /// The values of x on the touched unknowns.
  [[nodiscard]] Dense tracesOf(const Coordinates& z) const;
  /// Turns the condensed rows of z into those of x, which the other touched rows hold already. Not collective.
  void extendToInterface(const View& touched) const;
  /// The same for the interior of a subdomain, with x on its boundary.
  void extendToInterior(int subdomain, const View& interior, const View& boundary) const;

  const SplitPencil& pencil;
  const double shift;
  const double unit;
  /// A diagonal on the touched unknowns that outweighs M there. With it, the mass of a subdomain is semidefinite.
  const std::vector<double> borrowedMass;

 private:
  /// Sets the rows of a subdomain in the sum, and returns its load.
  Dense combineWhole(int subdomain, const Weights& weights, const View& z, const View& w, const View& boundary,
                     const View& sum) const;
  Dense combineReduced(int subdomain, const Weights& weights, const View& z, const View& w, const View& boundary,
                       const View& sum) const;

  const SplitFactor<double>& factor_;
  std::vector<std::vector<double>> roots_;  ///< D^(-1/2) for each subdomain, and last for the interface.
  std::vector<std::vector<double>> inverseRoots_;
  std::vector<ReducedSubdomain> reduced_;
};

}  // namespace RFDDES
