// Measures approximate eigenpairs against the pencil itself, whatever method produced them.
#pragma once

#include <vector>

#include "pencil/SplitPencil.hpp"
#include "projection/Accuracy.hpp"

namespace RFDDES {

/// |A x - lambda M x| / ((|A| + |lambda| |M|) |x|)
double backwardError(const Scales& scales, double value, double squaredResidual, double squaredLength);

struct Quality {
  double backwardError = 0;
  /// Estimate of the eigenvalue's error, from z = (A - sigma M)^-1 r. Unlike the residual r, it does not depend on the
  /// scaling: |r' z| is the error due to distant eigenvectors, and |lambda - sigma| z' M z that due to near ones.
  double error = 0;
  double vectorError = 0;  ///< The M norm of z.
  double rounding = 0;     ///< About how far rounding the entries of A and M moves the eigenvalue.

  double orthogonality = 0;  ///< Its largest entry in |X' M X - I|.

  /// At most 1 for a pair that is accurate enough.
  [[nodiscard]] double shortfall(double value, const Accuracy& accuracy, double largest) const;
};

/// Collective. Normalises the vectors, replaces the values by their Rayleigh quotients, and measures each pair. The
/// factor is one of this pencil.
std::vector<Quality> assess(const SplitPencil& pencil, const ShiftedFactor& factor, Modes& modes);

/// Collective. The largest entry in each row of |X' M X - I|, among the columns of the blocks from `firstNew` on and
/// their mirror images. A product with a few random vectors clears most rows, erring on the large side; the entries
/// between those that it leaves above `enough` are computed.
std::vector<double> orthogonalityErrors(const Pencil& pencil, const Panels& vectors, int firstNew, double enough);

/// Collective. 10 epsilon |x|' (|A| + |lambda| |M|) |x| for each listed pair: within this of an endpoint, it is inside.
std::vector<double> roundingBounds(const Pencil& pencil, const Modes& modes, const std::vector<int>& listed);

}  // namespace RFDDES
