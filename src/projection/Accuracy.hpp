// What "converged" demands of an eigenpair.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "pencil/Pencil.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// The part of the spectrum that is computed. It is a little wider than the interval that was asked for, so that no
/// eigenvalue is within rounding of its ends and its count is exact.
struct Window {
  Checkpoint lower;
  Checkpoint upper;

  [[nodiscard]] long long count() const { return upper.below - lower.below; }
  [[nodiscard]] double width() const { return upper.shift - lower.shift; }
  [[nodiscard]] double centre() const { return lower.shift + width() / 2; }
  [[nodiscard]] bool contains(double value) const { return value > lower.shift && value < upper.shift; }
};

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
