// The sums for a block x, its residual r and z = (A - sigma M)^-1 r. They go subdomain by subdomain, so that every
// intermediate block stays in the cache.
#pragma once

#include "pencil/SplitPencil.hpp"

namespace RFDDES {

/// Every call is collective.
class Sums {
 public:
  /// The rows of a table of sums, which has one column for each pair. After them come the rows of X' R.
  enum Row {
    squaredLength,
    stiffness,
    mass,
    quotient,
    squaredResidual,
    weightedResidual,
    energy,
    squaredStep,
    stepStiffness,
    sumCount
  };

  /// `work` has twice the rows of x, for r and then z.
  Sums(const SplitPencil& pencil, const View& x, const View& work);

  /// All but those of z.
  Dense ofResiduals(const double* values);
  /// All, for the last residuals.
  Dense withSteps(const ShiftedFactor& factor);

 private:
  [[nodiscard]] View sumsOf(int part) const;
  [[nodiscard]] Dense total() const;
  [[nodiscard]] Dense onInterface(const Mix& mix, const View& vectors) const;
  [[nodiscard]] Dense massInSubdomain(int j, const View& vectors, const View& boundary) const;

  const SplitPencil& pencil_;
  const Decomposition& decomposition_;
  int parts_;
  View x_;
  View residual_;
  View step_;
  Dense table_;  ///< The sums of each subdomain, and last those of the interface.
};

}  // namespace RFDDES
