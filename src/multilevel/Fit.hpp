// Chooses a basis in the span of some samples, and tests it on others that had no part in it.
#pragma once

#include <vector>

#include "kernels/Dense.hpp"

namespace RFDDES {

struct Trial {
  std::vector<int> training;  ///< The samples that may go into a basis.
  /// Combinations of the other samples, which resemble the hardest eigenvectors. Their squared lengths add up to 1.
  Dense probes;
};

struct Fit {
  std::vector<int> chosen;  ///< Some samples.
  Dense combinations;       ///< Of them, which are an orthonormal basis.
  double error = 0;         ///< The squared length that it leaves of the probes.
};

/// Takes samples one by one, the most independent first, until the error is `allowed` or they have only rounding to
/// add. `noise` is the error of the entries of their Gram matrix, beyond that of adding them up.
Fit fitBySamples(const View& gram, const Trial& trial, double allowed, double noise = 0);

/// The same with the principal directions of the samples, of which fewer are needed.
Fit fitByDirections(const View& gram, const Trial& trial, double allowed);

}  // namespace RFDDES
