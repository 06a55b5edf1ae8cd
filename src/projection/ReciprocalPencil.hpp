// The pencil (-unit M, A - sigma M), for a pencil that is definite at sigma. It has the same eigenvectors, with the
// eigenvalues -unit / (lambda - sigma). Lanczos on it works in the norm of the energy, so M may be indefinite.
#pragma once

#include "pencil/Pencil.hpp"

namespace RFDDES {

class ReciprocalPencil : public Pencil {
 public:
  /// `plain` must outlive the result. `energyDiagonal` is about the diagonal of A - sigma M.
  ReciprocalPencil(const Pencil& plain, double sigma, double unit, std::vector<double> energyDiagonal);

  void apply(const Mix& mix, const View& x, const View& y) const override;
  /// The shift is negative.
  [[nodiscard]] Attempt tryFactor(double shift) const override;

 private:
  const Pencil& plain_;
  double sigma_;
  double unit_;
};

}  // namespace RFDDES
