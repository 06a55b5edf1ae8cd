#include "accuracy/Assessment.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "accuracy/HeldRows.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

/// The rows of a table of sums, which has one column for each pair. After them come the rows of X' R.
enum Sum { squaredLength, stiffness, mass, quotient, squaredResidual, energy, squaredStep, stepStiffness, sumCount };

/// Turns `residual` from A x into A x - lambda M x, given M x in `weighted`.
RFDDES_VECTORISED void sumResiduals(const View& x, const View& weighted, const View& residual, const double* values,
                                    const double* rowStiffness, const View& sums) {
  for (int i = 0; i < x.rows; ++i) {
    const double* __restrict entries = x.row(i);
    const double* __restrict masses = weighted.row(i);
    double* __restrict residuals = residual.row(i);
    const double weight = rowStiffness[i];
    RFDDES_INDEPENDENT
    for (int j = 0; j < x.columns; ++j) {
      residuals[j] -= values[j] * masses[j];
      sums(squaredLength, j) += entries[j] * entries[j];
      sums(stiffness, j) += weight * entries[j] * entries[j];
      sums(mass, j) += entries[j] * masses[j];
      sums(quotient, j) += entries[j] * residuals[j];
      sums(squaredResidual, j) += residuals[j] * residuals[j];
    }
  }
  multiply(1, x, Op::transpose, residual, Op::plain, 1, sums.rowRange(sumCount, x.columns));
}

void addDots(const View& x, const View& y, double* sums, const double* weights = nullptr) {
  const std::vector<double> dots = columnDots(x, y, weights);
  std::transform(dots.begin(), dots.end(), sums, sums, std::plus<>());
}

/// Collective. The sums for x and z = (A - sigma M)^-1 r, for which `work` has twice the rows of x. It goes subdomain
/// by subdomain, so that every intermediate block stays in the cache.
Dense measure(const SplitPencil& pencil, const ShiftedFactor& factor, const View& x, const double* values,
              const View& work) {
  const View residual = work.rowRange(0, x.rows);
  const View step = work.rowRange(x.rows, x.rows);
  const Decomposition& decomposition = pencil.decomposition;
  const Interface& interface = decomposition.interface;
  const double* rowStiffness = decomposition.rowScales.stiffness.data();
  const int count = length(decomposition.subdomains);
  const int height = sumCount + x.columns;
  const Dense table = zeros((count + 1) * height, x.columns);
  const auto sumsOf = [&](int j) { return table.rowRange(j * height, height); };
  const auto onInterface = [&](const Mix& mix, const View& vectors) {
    Dense result(interface.owned, x.columns);
    applyBySubdomains(interface, mix, decomposition.interfaceRows(vectors), result,
                      [&](int j, const View& boundary, const View& contribution) {
                        const Subdomain& subdomain = decomposition.subdomains[j];
                        subdomain.matrices.apply(mix, subdomain.rowsOf(vectors), boundary, subdomain.interior,
                                                 contribution);
                      });
    return result;
  };

  const auto startRows = [&](int part, int first, const View& weighted) {
    const View rows = residual.rowRange(first, weighted.rows);
    sumResiduals(x.rowRange(first, rows.rows), weighted, rows, values, rowStiffness + first, sumsOf(part));
    copy(rows, step.rowRange(first, rows.rows));
  };
  const auto finishRows = [&](int part, int first, const View& weighted) {
    const View z = step.rowRange(first, weighted.rows);
    addDots(z, z, sumsOf(part).row(stepStiffness), rowStiffness + first);
    addDots(z, residual.rowRange(first, z.rows), sumsOf(part).row(energy));
    addDots(z, weighted, sumsOf(part).row(squaredStep));
  };
  const auto inSubdomain = [&](int j, const View& vectors, const View& boundary) {
    const Subdomain& subdomain = decomposition.subdomains[j];
    Dense weighted(subdomain.interior, x.columns);
    subdomain.matrices.apply(massOnly, subdomain.rowsOf(vectors), boundary, 0, weighted);
    return weighted;
  };

  copy(onInterface(stiffnessOnly, x), decomposition.interfaceRows(residual));
  startRows(count, decomposition.interiorRows, onInterface(massOnly, x));
  const Dense touched = interface.spread(decomposition.interfaceRows(x));
  const auto before = [&](int j) {
    const Subdomain& subdomain = decomposition.subdomains[j];
    const Dense boundary = selectRows(touched, interface.boundaries[j]);
    subdomain.matrices.apply(stiffnessOnly, subdomain.rowsOf(x), boundary, 0, subdomain.rowsOf(residual));
    startRows(j, subdomain.firstRow, inSubdomain(j, x, boundary));
  };
  const auto after = [&](int j, const View& boundary) {
    finishRows(j, decomposition.subdomains[j].firstRow, inSubdomain(j, step, boundary));
  };
  factor.solveVisiting(step, {before, after});
  finishRows(count, decomposition.interiorRows, onInterface(massOnly, step));

  Dense sums = zeros(height, x.columns);
  for (int j = 0; j <= count; ++j) add(1, sumsOf(j), sums);
  sumOverRanks(pencil.comm, sums);
  return sums;
}

/// Collective. Replaces the values by their Rayleigh quotients, and returns the sums for those. As a correction to the
/// value, the quotient keeps the digits that a long sum of x' A x would lose.
Dense settleValues(const SplitPencil& pencil, const ShiftedFactor& factor, const View& x, const View& work,
                   double* values) {
  constexpr int mostPasses = 3;  // One for a rough value, and one for the rounding error in its correction.
  Dense sums;
  for (int pass = 0, moved = 1; pass < mostPasses && moved > 0; ++pass) {
    sums = measure(pencil, factor, x, values, work);
    moved = 0;
    for (int j = 0; j < x.columns; ++j) {
      double value = values[j] + sums(quotient, j) / sums(mass, j);
      if (std::abs(value) <= Accuracy::zeroLevel(pencil.scales)) value = 0;
      // The residual is measured again if the change is a tenth of it, and more than rounding.
      const double residual = std::abs(values[j] - factor.inertia.shift) * std::sqrt(std::abs(sums(squaredStep, j)));
      const double noise = 10 * epsilon * (100 * std::abs(value) + sums(stiffness, j) / sums(mass, j));
      if (std::abs(value - values[j]) > std::max(noise, residual / 10)) ++moved;
      values[j] = value;
    }
  }
  return sums;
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
                                 double nextEigenvalue, const View& x, const View& work, double* values) {
  const Scales& scales = pencil.scales;
  const Dense sums = settleValues(pencil, factor, x, work, values);
  std::vector<double> growth(x.columns, 0);
  if (scales.massGrowth > 1) growth = globalDots(pencil.comm, x, x, pencil.decomposition.rowScales.mass.data());
  std::vector<Quality> qualities(x.columns);
  std::vector<double> factors(x.columns);
  std::vector<int> nearZero;
  for (int j = 0; j < x.columns; ++j) {
    const auto normalised = [&](Sum sum) { return std::abs(sums(sum, j)) / sums(mass, j); };
    factors[j] = 1 / std::sqrt(sums(mass, j));
    const double distance = std::abs(values[j] - factor.inertia.shift);
    const double size = std::max(normalised(stiffness), scales.smallestRatio) + std::abs(values[j]);
    growth[j] = std::max(1.0, growth[j] / sums(mass, j));
    Quality& quality = qualities[j];
    quality.backwardError = backwardError(scales, values[j], sums(squaredResidual, j), sums(squaredLength, j));
    quality.error = normalised(energy) + distance * normalised(squaredStep);
    quality.vectorError = std::sqrt(normalised(squaredStep));
    quality.drift = std::max(quality.vectorError, std::sqrt(normalised(stepStiffness) / size));
    quality.residual = distance * quality.vectorError;
    quality.rounding = Accuracy::rounding(size + (growth[j] - 1) * std::abs(values[j]), scales);
    // The errors in the rows of r add up in squares along the eigenvector that is nearest to the shift. Of many
    // pairs, the worst has a few times the mean.
    constexpr double worstOverMean = 4;
    quality.vectorNoise = worstOverMean * quality.rounding / std::sqrt(pencil.size) / std::abs(factor.inertia.nearest);
    if (accuracy.roundingMatters(values[j], quality.rounding)) nearZero.push_back(j);
  }
  for (int j = 0; j < x.columns; ++j) {
    for (int l = 0; l < x.columns; ++l) {
      const double entry = std::abs(sums(sumCount + l, j)) * factors[l] * factors[j];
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
  if (factor.inertia.below == 0 && std::isfinite(nextEigenvalue)) {
    measureFurther(pencil, factor, accuracy, values, nextEigenvalue, work.rowRange(x.rows, x.rows), factors, qualities);
  }
  return qualities;
}

}  // namespace

std::vector<Quality> assess(const SplitPencil& pencil, const ShiftedFactor& factor, const Accuracy& accuracy,
                            double nextEigenvalue, Modes& modes) {
  std::vector<Quality> qualities;
  Dense work;
  for (const Block& stored : modes.vectors.blocks()) {
    const Pinned block = stored.write();
    if (work.columns < block.columns) {
      work = Dense();
      work = Dense(2 * block.rows, block.columns);
    }
    std::vector<Quality> measured =
        assessBlock(pencil, factor, accuracy, nextEigenvalue, block,
                    {work.data, work.rows, block.columns, block.columns}, &modes.values[qualities.size()]);
    for (Quality& quality : measured) quality.block = length(qualities);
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
