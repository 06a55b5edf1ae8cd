#include "accuracy/Assessment.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "accuracy/HeldRows.hpp"
#include "accuracy/ShortCuts.hpp"
#include "accuracy/Sums.hpp"

namespace RFDDES {
namespace {

struct Measured {
  Dense sums;
  std::vector<ShortCuts::Errors> bounds;  ///< If there are none, the sums have the steps.
  [[nodiscard]] bool hasSteps() const { return bounds.empty(); }
};

/// Collective. Replaces the values by their Rayleigh quotients, and returns the sums for those. As a correction to the
/// value, the quotient keeps the digits that a long sum of x' A x would lose.
Measured settleValues(const SplitPencil& pencil, const ShiftedFactor& factor, ShortCuts& shortCuts, const View& x,
                      const View& work, double* values) {
  constexpr int mostPasses = 3;  // One for a rough value, and one for the rounding error in its correction.
  Sums table(pencil, x, work);
  Measured measured;
  Dense& sums = measured.sums;
  for (int pass = 0, moved = 1; pass < mostPasses && moved > 0; ++pass) {
    sums = table.ofResiduals(values);
    measured.bounds = shortCuts.errorsOf(work.rowRange(0, x.rows), sums, values);
    if (measured.hasSteps()) sums = table.withSteps(factor);
    moved = 0;
    for (int j = 0; j < x.columns; ++j) {
      double value = values[j] + sums(Sums::quotient, j) / sums(Sums::mass, j);
      if (std::abs(value) <= Accuracy::zeroLevel(pencil.scales)) value = 0;
      // The residual is measured again if the change is a tenth of it, and more than rounding.
      const double residual = std::sqrt(measured.hasSteps() ? square(values[j] - factor.inertia.shift) *
                                                                  std::abs(sums(Sums::squaredStep, j))
                                                            : sums(Sums::weightedResidual, j));
      const double noise = 10 * epsilon * (100 * std::abs(value) + sums(Sums::stiffness, j) / sums(Sums::mass, j));
      if (std::abs(value - values[j]) > std::max(noise, residual / 10)) ++moved;
      values[j] = value;
    }
  }
  return measured;
}

/// Collective. |x|' |A| |x| for each column.
std::vector<double> absoluteEnergies(const Pencil& pencil, const Dense& x) {
  takeMagnitudes(x);
  return globalDots(pencil.comm, x, pencil.times({1, 0, true}, x));
}

/// Collective. The bound takes all of z to lie along the nearest eigenvector outside, at `nextEigenvalue` or beyond. A
/// step z <- d (A - sigma M)^-1 M z measures two more terms of the error, and leaves far less of a z that lies
/// elsewhere. The factor must be definite, so that no terms cancel.
void measureFurther(const Pencil& pencil, const ShiftedFactor& factor, const Accuracy& accuracy, const double* values,
                    double nextEigenvalue, const View& z, const std::vector<double>& normalisers,
                    std::vector<Quality>& qualities) {
  constexpr int mostSteps = 4;
  constexpr double harmless = 0.3;  // Of the allowance; the measured terms may have 0.42.
  const auto troubled = [&](int j) {
    const Quality& quality = qualities[j];
    return quality.error <= accuracy.allowedError(values[j], quality.rounding) &&
           pollution(quality.residual, std::abs(nextEigenvalue - values[j])) >
               harmless * accuracy.allowedBound(values[j], quality.rounding);
  };
  std::vector<int> pending = sequence(z.columns);
  const std::vector<double> distances = mapped(pending, [&](int j) { return values[j] - factor.inertia.shift; });
  for (int step = 0; step < mostSteps; ++step) {
    pending.erase(std::remove_if(pending.begin(), pending.end(), std::not_fn(troubled)), pending.end());
    if (!pencil.comm.any(!pending.empty())) return;
    if (step == 0) scaleColumns(z, normalisers);
    const Dense load = pencil.times(massOnly, z);
    copy(load, z);
    factor.solve(z);
    scaleColumns(z, distances);
    std::vector<double> sums = joined<double>({columnDots(load, z), columnDots(z, pencil.times(massOnly, z))});
    pencil.comm.sum(sums);
    for (const int j : std::exchange(pending, {})) {
      const double squared = std::abs(sums[z.columns + j]);
      const double residual = std::abs(distances[j]) * std::sqrt(squared);
      if (!(residual < qualities[j].residual)) continue;
      qualities[j].error += std::abs(distances[j]) * (std::abs(sums[j]) + squared);
      qualities[j].residual = residual;
      pending.push_back(j);
    }
  }
}

std::vector<Quality> assessBlock(const SplitPencil& pencil, const ShiftedFactor& factor, const Accuracy& accuracy,
                                 double nextEigenvalue, ShortCuts& shortCuts, const View& x, const View& work,
                                 double* values) {
  const Scales& scales = pencil.scales;
  const Measured measured = settleValues(pencil, factor, shortCuts, x, work, values);
  const Dense& sums = measured.sums;
  std::vector<double> growth(x.columns, 0);
  if (scales.massGrowth > 1) growth = globalDots(pencil.comm, x, x, pencil.decomposition.rowScales.mass.data());
  std::vector<Quality> qualities(x.columns);
  std::vector<double> factors(x.columns);
  std::vector<int> nearZero;
  for (int j = 0; j < x.columns; ++j) {
    const auto normalised = [&](Sums::Row sum) { return std::abs(sums(sum, j)) / sums(Sums::mass, j); };
    factors[j] = 1 / std::sqrt(sums(Sums::mass, j));
    const double distance = std::abs(values[j] - factor.inertia.shift);
    const double size = std::max(normalised(Sums::stiffness), scales.smallestRatio) + std::abs(values[j]);
    growth[j] = std::max(1.0, growth[j] / sums(Sums::mass, j));
    Quality& quality = qualities[j];
    quality.backwardError =
        backwardError(scales, values[j], sums(Sums::squaredResidual, j), sums(Sums::squaredLength, j));
    quality.error = normalised(Sums::energy) + distance * normalised(Sums::squaredStep);
    quality.vectorError = std::sqrt(normalised(Sums::squaredStep));
    quality.drift = std::max(quality.vectorError, std::sqrt(normalised(Sums::stepStiffness) / size));
    quality.residual = distance * quality.vectorError;
    if (!measured.hasSteps()) {
      quality.residual = measured.bounds[j].residual;
      quality.drift = quality.vectorError = measured.bounds[j].vectorError;
      quality.error = measured.bounds[j].error;
    }
    quality.rounding = Accuracy::rounding(size + (growth[j] - 1) * std::abs(values[j]), scales);
    // The errors in the rows of r add up in squares along the eigenvector that is nearest to the shift. Of many
    // pairs, the worst has a few times the mean.
    constexpr double worstOverMean = 4;
    quality.vectorNoise = worstOverMean * quality.rounding / std::sqrt(pencil.size) / std::abs(factor.inertia.nearest);
    if (accuracy.roundingMatters(values[j], quality.rounding)) nearZero.push_back(j);
  }
  // For complex vectors, X' R lacks the imaginary parts, so each counts as a block of its own.
  for (int j = 0; j < x.columns; ++j) {
    if (pencil.field == Field::complex) qualities[j].block = j;
    for (int l = 0; l < x.columns && pencil.field == Field::real; ++l) {
      const double entry = std::abs(sums(Sums::sumCount + l, j)) * factors[l] * factors[j];
      if (l != j && std::isfinite(entry)) qualities[j].blockMixing += pollution(entry, std::abs(values[j] - values[l]));
    }
  }
  scaleColumns(x, factors);
  if (pencil.given) {
    const Dense moved(pencil.given->rows(), x.columns);
    pencil.decomposition.toInput.fetch(x, moved);
    const std::vector<double> errors = backwardErrors({*pencil.given, pencil}, true, moved, values);
    for (int j = 0; j < x.columns; ++j) qualities[j].backwardError = std::max(qualities[j].backwardError, errors[j]);
    const Dense step = clone(work.rowRange(x.rows, x.rows));
    scaleColumns(step, factors);
    measureReactions(pencil, x, values, step, factor.inertia.shift, qualities);
  }
  if (!nearZero.empty()) {
    const std::vector<double> energies = absoluteEnergies(pencil, selectColumns(x, nearZero));
    for (int k = 0; k < length(nearZero); ++k) {
      const int j = nearZero[k];
      qualities[j].rounding = Accuracy::rounding(energies[k] + growth[j] * std::abs(values[j]), scales);
    }
  }
  if (measured.hasSteps() && factor.inertia.below == 0 && std::isfinite(nextEigenvalue)) {
    measureFurther(pencil, factor, accuracy, values, nextEigenvalue, work.rowRange(x.rows, x.rows), factors, qualities);
  }
  return qualities;
}

}  // namespace

std::vector<Quality> assess(const SplitPencil& pencil, const ShiftedFactor& factor, const Accuracy& accuracy,
                            double nextEigenvalue, Modes& modes) {
  std::vector<Quality> qualities;
  Dense work;
  ShortCuts shortCuts(pencil, factor, accuracy, std::isfinite(nextEigenvalue) ? modes.size() : 0);
  for (const Block& stored : modes.vectors.blocks()) {
    const Pinned block = stored.write();
    if (work.columns < block.columns) {
      work = Dense();
      work = Dense(2 * block.rows, block.columns);
    }
    std::vector<Quality> measured =
        assessBlock(pencil, factor, accuracy, nextEigenvalue, shortCuts, block,
                    {work.data, work.rows, block.columns, block.columns}, &modes.values[qualities.size()]);
    for (Quality& quality : measured) quality.block += length(qualities);
    shortCuts.finish(block.columns);
    qualities.insert(qualities.end(), measured.begin(), measured.end());
  }
  return qualities;
}

std::vector<double> backwardErrors(const InputRows& rows, bool held, const View& x, const double* values) {
  const RowPencil& input = rows.input;
  const Dense weighted(x.rows, x.columns);
  rows.apply(massOnly, x, weighted);
  scaleColumns(weighted, {values, values + x.columns});
  const Dense residual(x.rows, x.columns);
  rows.apply(stiffnessOnly, x, residual);
  add(-1, weighted, residual);
  std::vector<double> errors = globalDots(input.comm, residual, residual);
  const View unknowns = x.rowRange(0, input.unknowns());
  const std::vector<double> lengths = globalDots(input.comm, unknowns, unknowns);
  const double excused = held ? input.scales.heldRowError() : 0;
  for (int j = 0; j < x.columns; ++j) {
    const double error = backwardError(input.scales, values[j], errors[j], lengths[j]);
    errors[j] = std::max(error - excused, 0.0);
  }
  return errors;
}

}  // namespace RFDDES
