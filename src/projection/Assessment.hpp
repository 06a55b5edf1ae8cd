// Measures approximate eigenpairs against the pencil itself, whatever method produced them.
#pragma once

#include <vector>

#include "pencil/SplitPencil.hpp"
#include "projection/Accuracy.hpp"

namespace RFDDES {

/// |A x - lambda M x| / ((|A| + |lambda| |M|) |x|)
double backwardError(const Scales& scales, double value, double squaredResidual, double squaredLength);

/// Kato and Temple's bound on what an eigenvalue suffers from a part of its residual along eigenvectors `gap` away.
inline double pollution(double part, double gap) {
  return part < gap ? part * part / gap : part;
}

struct Quality {
  double backwardError = 0;
  /// Estimate of the eigenvalue's error, from z = (A - sigma M)^-1 r. Unlike the residual r, it does not depend on the
  /// scaling: |r' z| is the error due to distant eigenvectors, and |lambda - sigma| z' M z that due to near ones.
  double error = 0;
  double vectorError = 0;  ///< The M norm of z.
  /// The same relative to x, or in the norm of diag(A) if that is more. Where it is not small, x is no eigenvector at
  /// all, and the terms of the estimate may cancel.
  double drift = 0;
  double residual = 0;  ///< |lambda - sigma| |z|: the part of r along the eigenvectors nearby.
  double rounding = 0;  ///< About how far rounding the entries of A and M moves the eigenvalue.

  double orthogonality = 0;  ///< Its largest entry in |X' M X - I|.
  double mixing = 0;         ///< The pollution by the other vectors; assess() sees those of its own block.

  /// At most 1 for a pair that is accurate enough. `gap` is its distance from the eigenvalues outside the window.
  [[nodiscard]] double shortfall(double value, const Accuracy& accuracy, double largest, double gap) const;
};

/// Collective. Normalises the vectors, replaces the values by their Rayleigh quotients, and measures each pair. The
/// factor is one of this pencil.
std::vector<Quality> assess(const SplitPencil& pencil, const ShiftedFactor& factor, Modes& modes);

/// One entry for each pair.
struct Overlaps {
  std::vector<double> orthogonality;  ///< As in Quality.
  std::vector<double> coupling;       ///< The length of X' r: the part of its residual along the other vectors.
};

/// Collective. Measures every pair against the blocks from `firstNew` on, by a product with a few random combinations
/// of them. That errs on the large side, so the entries of X' M X that it leaves above `enough` are computed.
Overlaps overlaps(const Pencil& pencil, const Modes& modes, int firstNew, double enough);

/// Collective. The pollution of each pair by those of other blocks; 0 where `coupling` shows it to be below `allowed`.
std::vector<double> mixingErrors(const Pencil& pencil, const Modes& modes, const std::vector<double>& coupling,
                                 const std::vector<double>& allowed);

/// Collective. 10 epsilon |x|' (|A| + |lambda| |M|) |x| for each listed pair: within this of an endpoint, it is inside.
std::vector<double> roundingBounds(const Pencil& pencil, const Modes& modes, const std::vector<int>& listed);

}  // namespace RFDDES
