#include "projection/Assessment.hpp"

#include <algorithm>
#include <cmath>

#include "support/Random.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

/// residual -= weighted diag(values)
RFDDES_VECTORISED void subtractScaled(const View& weighted, const double* __restrict values, const View& residual) {
  for (int i = 0; i < residual.rows; ++i) {
    for (int j = 0; j < residual.columns; ++j) residual(i, j) -= values[j] * weighted(i, j);
  }
}

void assessBlock(const SplitPencil& pencil, const ShiftedFactor& factor, const View& x, double* values,
                 std::vector<Quality>& qualities) {
  const auto dots = [&](const View& a, const View& b, const double* weights = nullptr) {
    std::vector<double> sums = columnDots(a, b, weights);
    pencil.comm.sum(sums);
    return sums;
  };
  const Dense work = pencil.times(massOnly, x);
  const Dense residual = pencil.times(stiffnessOnly, x);
  subtractScaled(work, values, residual);
  // As a correction to the value, the quotient keeps the digits that a long sum of x' A x would lose.
  const std::vector<double> masses = dots(x, work);
  std::vector<double> corrections = dots(x, residual);
  for (int j = 0; j < x.columns; ++j) values[j] += corrections[j] /= masses[j];
  subtractScaled(work, corrections.data(), residual);

  copy(residual, work);
  factor.solve(work);
  const std::vector<double> lengths = dots(x, x);
  const std::vector<double> stiffnesses = dots(x, x, pencil.decomposition.rowScales.stiffness.data());
  const std::vector<double> residuals = dots(residual, residual);
  const std::vector<double> energies = dots(residual, work);
  pencil.apply(massOnly, work, residual);
  const std::vector<double> steps = dots(work, residual);
  for (int j = 0; j < x.columns; ++j) {
    qualities.push_back({backwardError(pencil.scales, values[j], residuals[j], lengths[j]),
                         std::abs(energies[j]) + std::abs((values[j] - factor.inertia.shift) * steps[j]),
                         std::sqrt(std::abs(steps[j])), 2 * epsilon * (stiffnesses[j] + std::abs(values[j]))});
  }
}

}  // namespace

double backwardError(const Scales& scales, double value, double squaredResidual, double squaredLength) {
  if (squaredResidual == 0) return 0;
  return std::sqrt(squaredResidual / squaredLength) / (scales.stiffnessNorm + std::abs(value) * scales.massNorm);
}

double Quality::shortfall(double value, const Accuracy& accuracy, double largest) const {
  const double allowed = accuracy.allowedError(value, rounding, largest) + std::numeric_limits<double>::min();
  if (!std::isfinite(value + error + backwardError)) return infinity;
  return std::max(
      {backwardError / (0.9 * accuracy.backwardError), std::sqrt(error / allowed), vectorError / accuracy.vectorError});
}

std::vector<Quality> assess(const SplitPencil& pencil, const ShiftedFactor& factor, Modes& modes) {
  std::vector<Quality> qualities;
  for (const Dense& block : modes.vectors.blocks()) {
    assessBlock(pencil, factor, block, &modes.values[qualities.size()], qualities);
  }
  return qualities;
}

double orthogonalityError(const Pencil& pencil, const Panels& vectors) {
  constexpr int samples = 8;
  const Dense signs = Random(0, 0).signs(vectors.columns(), samples);
  const Dense mixtures = zeros(vectors.rows(), samples);
  addCombination(1, vectors.views(), signs, mixtures);
  const Dense errors = innerProducts(vectors.views(), pencil.times(massOnly, mixtures));
  pencil.comm.sum(errors.data, static_cast<std::size_t>(errors.rows) * samples);
  add(-1, signs, errors);
  double largest = 0;
  for (int i = 0; i < errors.rows; ++i) {
    for (int j = 0; j < samples; ++j)
      largest = std::isnan(errors(i, j)) ? infinity : std::max(largest, std::abs(errors(i, j)));
  }
  return largest;
}

std::vector<double> roundingBounds(const Pencil& pencil, const Modes& modes, const std::vector<int>& listed) {
  std::vector<double> bounds;
  for (auto first = listed.begin(); first != listed.end();) {
    const auto last = first + std::min<std::ptrdiff_t>(panelWidth, listed.end() - first);
    const Dense x = modes.vectors.select({first, last});
    std::transform(x.data, x.row(x.rows), x.data, [](double entry) { return std::abs(entry); });
    const std::vector<double> stiffness = columnDots(x, pencil.times({1, 0, true}, x));
    const std::vector<double> mass = columnDots(x, pencil.times({0, 1, true}, x));
    for (int j = 0; first != last; ++j, ++first) {
      bounds.push_back(10 * epsilon * (stiffness[j] + std::abs(modes.values[*first]) * mass[j]));
    }
  }
  pencil.comm.sum(bounds);
  return bounds;
}

}  // namespace RFDDES
