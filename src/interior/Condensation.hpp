// The static condensation of one subdomain at a real shift.
#pragma once

#include <memory>

#include "ldlt/PartialFactor.hpp"
#include "pencil/Decomposition.hpp"

namespace RFDDES {

/// Does not communicate.
class Condensation {
 public:
  /// Takes the subdomain's factor at `sigma`, which must outlive the result.
  ///
  /// Rounding errors grow with the square of Phi = -B_sigma^-1 E_sigma, which is large if a local eigenvalue is near
  /// sigma. No shift is far from those of all subdomains, but each may have its own: one with an eigenvalue within
  /// `clearance` moves its shift by a few times that.
  Condensation(const Subdomain& subdomain, const double* massDiagonal, double sigma,
               const PartialFactor<double>& sharedFactor, double clearance);

  /// With both contributions known.
  Condensation(double sigma, const PartialFactor<double>& sharedFactor, Dense toStiffness, Dense toMass)
      : shift(sigma), stiffness(std::move(toStiffness)), mass(std::move(toMass)), shared_(&sharedFactor) {}

  [[nodiscard]] const PartialFactor<double>& factor() const { return own_ ? *own_ : *shared_; }
  /// x = B_sigma^-1 x; returns Phi' x for the x given.
  Dense solve(const View& x) const;

  double shift;
  Dense stiffness;  ///< Its contribution to S(shift).
  Dense mass;       ///< Its contribution to -S'(shift) = Phi' M Phi.

 private:
  void project(const Subdomain& subdomain);

  const PartialFactor<double>* shared_;
  std::unique_ptr<PartialFactor<double>> own_;
};

}  // namespace RFDDES
