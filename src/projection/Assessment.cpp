#include "projection/Assessment.hpp"

#include <algorithm>
#include <cmath>

#include "projection/RayleighRitz.hpp"
#include "support/Random.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

/// The sums over the rows that measure a block of pairs, gathered in as few passes over memory as possible.
enum Sum { squaredLength, stiffness, mass, quotient, sumCount };

/// Turns `residual` from A x into A x - lambda M x, given M x in `weighted`.
RFDDES_VECTORISED void sumResiduals(const View& x, const View& weighted, const View& residual, const double* values,
                                    const double* rowStiffness, const View& sums) {
  for (int i = 0; i < x.rows; ++i) {
    const double* __restrict entries = x.row(i);
    const double* __restrict masses = weighted.row(i);
    double* __restrict residuals = residual.row(i);
#pragma GCC ivdep
    for (int j = 0; j < x.columns; ++j) {
      residuals[j] -= values[j] * masses[j];
      sums(squaredLength, j) += entries[j] * entries[j];
      sums(stiffness, j) += rowStiffness[i] * entries[j] * entries[j];
      sums(mass, j) += entries[j] * masses[j];
      sums(quotient, j) += entries[j] * residuals[j];
    }
  }
}

/// Normalises x, and leaves its residual for the corrected value in both `residual` and `weighted`.
RFDDES_VECTORISED void correctResiduals(const View& x, const View& weighted, const View& residual,
                                        const double* corrections, const double* factors, double* squares) {
  for (int i = 0; i < x.rows; ++i) {
#pragma GCC ivdep
    for (int j = 0; j < x.columns; ++j) {
      const double entry = factors[j] * (residual(i, j) - corrections[j] * weighted(i, j));
      residual(i, j) = weighted(i, j) = entry;
      x(i, j) *= factors[j];
      squares[j] += entry * entry;
    }
  }
}

void assessBlock(const SplitPencil& pencil, const ShiftedFactor& factor, const View& x, const View& work,
                 const View& residual, double* values, std::vector<Quality>& qualities) {
  const int width = x.columns;
  const Dense sums = zeros(sumCount, width);
  pencil.apply(massOnly, x, work);
  pencil.apply(stiffnessOnly, x, residual);
  sumResiduals(x, work, residual, values, pencil.decomposition.rowScales.stiffness.data(), sums);
  pencil.comm.sum(sums.data, static_cast<std::size_t>(sumCount) * width);
  // As a correction to the value, the quotient keeps the digits that a long sum of x' A x would lose.
  std::vector<double> corrections(width);
  std::vector<double> factors(width);
  for (int j = 0; j < width; ++j) {
    values[j] += corrections[j] = sums(quotient, j) / sums(mass, j);
    factors[j] = 1 / std::sqrt(sums(mass, j));
  }
  std::vector<double> squares(width, 0.0);
  correctResiduals(x, work, residual, corrections.data(), factors.data(), squares.data());

  factor.solve(work);
  std::vector<double> energies = columnDots(residual, work);
  pencil.apply(massOnly, work, residual);
  std::vector<double> steps = columnDots(work, residual);
  for (std::vector<double>* partial : {&squares, &energies, &steps}) pencil.comm.sum(*partial);
  for (int j = 0; j < width; ++j) {
    qualities.push_back({backwardError(pencil.scales, values[j], squares[j], sums(squaredLength, j) / sums(mass, j)),
                         std::abs(energies[j]) + std::abs((values[j] - factor.inertia.shift) * steps[j]),
                         std::sqrt(std::abs(steps[j])),
                         2 * epsilon * (sums(stiffness, j) / sums(mass, j) + std::abs(values[j]))});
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
      {backwardError / (0.9 * accuracy.backwardError), std::sqrt(error / allowed), vectorError / accuracy.vectorError, orthogonality / (0.8 * accuracy.orthogonality())});
}

std::vector<Quality> assess(const SplitPencil& pencil, const ShiftedFactor& factor, Modes& modes) {
  std::vector<Quality> qualities;
  Dense work;
  Dense residual;
  for (const Dense& block : modes.vectors.blocks()) {
    if (work.columns != block.columns) {
      work = Dense(block.rows, block.columns);
      residual = Dense(block.rows, block.columns);
    }
    assessBlock(pencil, factor, block, work, residual, &modes.values[qualities.size()], qualities);
  }
  return qualities;
}

std::vector<double> orthogonalityErrors(const Pencil& pencil, const Panels& vectors, double enough) {
  constexpr int samples = 8;
  const Dense signs = Random(0, 0).signs(vectors.columns(), samples);
  const Dense mixtures = zeros(vectors.rows(), samples);
  addCombination(1, vectors.views(), signs, mixtures);
  const Dense sketch = innerProducts(vectors.views(), pencil.times(massOnly, mixtures));
  pencil.comm.sum(sketch.data, static_cast<std::size_t>(sketch.rows) * samples);
  add(-1, signs, sketch);
  std::vector<double> errors(vectors.columns());
  for (int j = 0; j < sketch.rows; ++j) errors[j] = largestMagnitude(sketch.rowRange(j, 1));

  // An entry is no larger than the estimate for its row or for its column.
  std::vector<View> suspects;
  std::vector<int> columns;
  double cleared = 0;
  int first = 0;
  for (const Dense& block : vectors.blocks()) {
    const double worst = *std::max_element(&errors[first], &errors[first] + block.columns);
    if (worst <= enough) cleared = std::max(cleared, worst);
    if (worst > enough) suspects.push_back(block);
    for (int j = 0; worst > enough && j < block.columns; ++j) columns.push_back(first + j);
    first += block.columns;
  }
  const Dense gram = projected(pencil, massOnly, suspects);
  add(-1, identity(gram.rows), gram);
  for (int k = 0; k < gram.rows; ++k) errors[columns[k]] = std::max(cleared, largestMagnitude(gram.rowRange(k, 1)));
  return errors;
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
