// What "converged" demands of an eigenpair.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "pencil/Counting.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

struct Accuracy {
  double backwardError = 1e-8;
  /// Where the side on which an eigenvalue lies decides whether it belongs to the answer.
  std::vector<double> edges;
  /// A bound on each vector's error in the M norm, for vectors that will not be orthogonalised against all others.
  double vectorError = infinity;

  /// The promise is a tenth of the backward error; estimates must stay below a third of that.
  [[nodiscard]] double relativeError() const { return backwardError / 30; }
  [[nodiscard]] double orthogonality() const { return std::clamp(backwardError / 10, 1e-12, 1e-6); }

  /// The error allowed in an eigenvalue that rounding blurs by `rounding`, in an answer that reaches `largest`.
  [[nodiscard]] double allowedError(double value, double rounding, double largest) const {
    double allowed = relativeError() * std::abs(value) + 2e-14 * largest;
    for (const double edge : edges) allowed = std::min(allowed, std::abs(value - edge) / 4);
    return allowed + rounding;
  }
};

}  // namespace RFDDES
