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

  /// What an estimate may say of the error of an eigenvalue that rounding blurs by `rounding`, in an answer that
  /// reaches `largest`.
  [[nodiscard]] double allowedError(double value, double rounding, double largest) const {
    return std::min(relativeError() * std::abs(value) + 2e-14 * largest, toEdge(value) / 4) + rounding;
  }
  /// The same for a bound, which may use up the promise.
  [[nodiscard]] double promisedError(double value, double rounding, double largest) const {
    return std::min(backwardError / 10 * std::abs(value) + 1e-13 * largest, toEdge(value) / 2) + 2 * rounding;
  }

  [[nodiscard]] double toEdge(double value) const {
    double distance = infinity;
    for (const double edge : edges) distance = std::min(distance, std::abs(value - edge));
    return distance;
  }
};

}  // namespace RFDDES
