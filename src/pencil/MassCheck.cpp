#include "pencil/MassCheck.hpp"

#include <algorithm>
#include <optional>

#include "RFDDES_Errors.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

// These are eigenvalues of M scaled to a unit diagonal.

/// Matrices that were once in a file of seven digits are singular or indefinite by this much, whatever was done to them
/// since.
constexpr double leastMargin = 1e-6;
/// The least that a factorisation can tell from zero with ease.
constexpr double leastNoise = 1e-12;

/// The negative eigenvalues of M + multiple diag(M), with its zero rows left out; nothing if that is singular.
std::optional<long long> negativesWith(const SplitPencil& pencil, double multiple) {
  const RowScales& row = pencil.decomposition.rowScales;
  const Dense ones(pencil.rows(), 1);
  fill(ones, 1);
  const Dense sums = pencil.times({0, 1, true}, ones);
  std::vector<double> diagonal(row.mass.size());
  for (int i = 0; i < pencil.rows(); ++i) {
    // A row that should be zero may hold what cancellation left of masses that suit its stiffness.
    const double leftover = 1e-8 * std::min(1.0, row.stiffness[i] / pencil.scales.typicalRatio);
    diagonal[i] = sums(i, 0) == 0 ? 1 : multiple * row.mass[i] + (multiple > 0 ? leastMargin * leftover : 0);
  }
  const SplitFactor<double> factor(pencil.decomposition, pencil.shared, {0, 1, diagonal.data()},
                                   SplitFactor<double>::Keep::interfaceOnly);
  return factor.regular() ? std::optional(factor.negatives()) : std::nullopt;
}

}  // namespace

Scales checkMass(const SplitPencil& pencil, double entryError) {
  Scales scales = pencil.scales;
  scales.massNoise = 0;
  if (scales.massDominant) return scales;
  // Rounding moves an eigenvalue by at most the error of an entry times a row sum.
  constexpr double rowSum = 8;
  const double noise = std::max(leastNoise, rowSum * entryError);
  const double margin = std::max(leastMargin, noise);
  if (negativesWith(pencil, -margin) == 0) {
    const std::vector<double>& mass = pencil.decomposition.rowScales.mass;
    scales.massDefinite = !pencil.comm.any(std::count(mass.begin(), mass.end(), 0.0) > 0);
    return scales;
  }
  scales.massNoise = noise;
  std::optional<long long> negatives = negativesWith(pencil, noise);
  if (negatives != 0 && noise < margin) negatives = negativesWith(pencil, scales.massNoise = margin);
  if (negatives == 0) return scales;
  if (pencil.decomposition.parts() > 0) throw UnstableDecomposition();
  throw InputError(text("M is not positive semidefinite: it has ", negatives ? text(*negatives, " ") : "",
                        "negative eigenvalue", negatives == 1 ? "" : "s",
                        ". If A is positive definite, exchange the two matrices and solve for 1 / lambda."));
}

}  // namespace RFDDES
