#include "accuracy/Assessment.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "accuracy/HeldRows.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

/// The rows of a table of sums, which has one column for each pair. After them come the rows of X' R.
enum Sum {
  squaredLength,
  stiffness,
  mass,
  quotient,
  squaredResidual,
  weightedResidual,
  energy,
  squaredStep,
  stepStiffness,
  sumCount
};

/// Turns `residual` from A x into A x - lambda M x, given M x in `weighted`.
RFDDES_VECTORISED void sumResiduals(const View& x, const View& weighted, const View& residual, const double* values,
                                    const double* rowStiffness, const double* rowMass, const View& sums) {
  for (int i = 0; i < x.rows; ++i) {
    const double* __restrict entries = x.row(i);
    const double* __restrict masses = weighted.row(i);
    double* __restrict residuals = residual.row(i);
    const double weight = rowStiffness[i];
    const double inverseMass = rowMass[i] > 0 ? 1 / rowMass[i] : 0;
    RFDDES_INDEPENDENT
    for (int j = 0; j < x.columns; ++j) {
      residuals[j] -= values[j] * masses[j];
      sums(squaredLength, j) += entries[j] * entries[j];
      sums(stiffness, j) += weight * entries[j] * entries[j];
      sums(mass, j) += entries[j] * masses[j];
      sums(quotient, j) += entries[j] * residuals[j];
      sums(squaredResidual, j) += residuals[j] * residuals[j];
      sums(weightedResidual, j) += inverseMass * residuals[j] * residuals[j];
    }
  }
  multiply(1, x, Op::transpose, residual, Op::plain, 1, sums.rowRange(sumCount, x.columns));
}

void addDots(const View& x, const View& y, double* sums, const double* weights = nullptr) {
  const std::vector<double> dots = columnDots(x, y, weights);
  std::transform(dots.begin(), dots.end(), sums, sums, std::plus<>());
}

/// The sums for a block x, its residual r and z = (A - sigma M)^-1 r. They go subdomain by subdomain, so that every
/// intermediate block stays in the cache. Every call is collective.
class Sums {
 public:
  /// `work` has twice the rows of x.
  Sums(const SplitPencil& pencil, const View& x, const View& work)
      : pencil_(pencil),
        decomposition_(pencil.decomposition),
        parts_(length(decomposition_.subdomains)),
        x_(x),
        residual_(work.rowRange(0, x.rows)),
        step_(work.rowRange(x.rows, x.rows)),
        table_((parts_ + 1) * (sumCount + x.columns), x.columns) {}

  /// All but those of z.
  Dense ofResiduals(const double* values) {
    fill(table_, 0);
    const auto sumRows = [&](int part, int first, const View& weighted) {
      const RowScales& rows = decomposition_.rowScales;
      sumResiduals(x_.rowRange(first, weighted.rows), weighted, residual_.rowRange(first, weighted.rows), values,
                   rows.stiffness.data() + first, rows.mass.data() + first, sumsOf(part));
    };
    copy(onInterface(stiffnessOnly, x_), decomposition_.interfaceRows(residual_));
    sumRows(parts_, decomposition_.interiorRows, onInterface(massOnly, x_));
    const Dense touched = decomposition_.interface.spread(decomposition_.interfaceRows(x_));
    parallelFor("RFDDES::Refinement::residuals", parts_, [&](int j) {
      const Subdomain& subdomain = decomposition_.subdomains[j];
      const Dense boundary = selectRows(touched, decomposition_.interface.boundaries[j]);
      subdomain.matrices.apply(stiffnessOnly, subdomain.rowsOf(x_), boundary, 0, subdomain.rowsOf(residual_));
      sumRows(j, subdomain.firstRow, massInSubdomain(j, x_, boundary));
    });
    return total();
  }

  /// All, for the last residuals.
  Dense withSteps(const ShiftedFactor& factor) {
    const auto sumRows = [&](int part, int first, const View& weighted) {
      const View z = step_.rowRange(first, weighted.rows);
      addDots(z, z, sumsOf(part).row(stepStiffness), decomposition_.rowScales.stiffness.data() + first);
      addDots(z, residual_.rowRange(first, z.rows), sumsOf(part).row(energy));
      addDots(z, weighted, sumsOf(part).row(squaredStep));
    };
    const auto before = [&](int j) {
      copy(decomposition_.subdomains[j].rowsOf(residual_), decomposition_.subdomains[j].rowsOf(step_));
    };
    const auto after = [&](int j, const View& boundary) {
      sumRows(j, decomposition_.subdomains[j].firstRow, massInSubdomain(j, step_, boundary));
    };
    copy(decomposition_.interfaceRows(residual_), decomposition_.interfaceRows(step_));
    factor.solveVisiting(step_, {before, after});
    sumRows(parts_, decomposition_.interiorRows, onInterface(massOnly, step_));
    return total();
  }

 private:
  [[nodiscard]] View sumsOf(int part) const {
    return table_.rowRange(part * (sumCount + x_.columns), sumCount + x_.columns);
  }

  [[nodiscard]] Dense total() const {
    Dense sums = zeros(sumCount + x_.columns, x_.columns);
    for (int j = 0; j <= parts_; ++j) add(1, sumsOf(j), sums);
    sumOverRanks(pencil_.comm, sums);
    return sums;
  }

  [[nodiscard]] Dense onInterface(const Mix& mix, const View& vectors) const {
    Dense result(decomposition_.interface.owned, x_.columns);
    applyBySubdomains(decomposition_.interface, mix, decomposition_.interfaceRows(vectors), result,
                      [&](int j, const View& boundary, const View& contribution) {
                        const Subdomain& subdomain = decomposition_.subdomains[j];
                        subdomain.matrices.apply(mix, subdomain.rowsOf(vectors), boundary, subdomain.interior,
                                                 contribution);
                      });
    return result;
  }

  [[nodiscard]] Dense massInSubdomain(int j, const View& vectors, const View& boundary) const {
    const Subdomain& subdomain = decomposition_.subdomains[j];
    Dense weighted(subdomain.interior, x_.columns);
    subdomain.matrices.apply(massOnly, subdomain.rowsOf(vectors), boundary, 0, weighted);
    return weighted;
  }

  const SplitPencil& pencil_;
  const Decomposition& decomposition_;
  int parts_;
  View x_;
  View residual_;
  View step_;
  Dense table_;  ///< The sums of each subdomain, and last those of the interface.
};

/// No less than the length of a residual in the norm of M^-1, for a unit mass.
double residualBound(const Scales& scales, const View& sums, int j) {
  return std::sqrt(sums(weightedResidual, j) / sums(mass, j) / scales.massFloor);
}

/// Collective. Whether the residuals alone show all pairs of a block to be far more accurate than they must be.
bool needsNoSolve(const SplitPencil& pencil, const Accuracy& accuracy, const View& sums, const double* values) {
  constexpr double harmless = 0.1;  // Of the allowance.
  constexpr double smallAngle = 1e-3;
  if (pencil.scales.massFloor == 0 || pencil.given || accuracy.edges.empty()) return false;
  bool isClear = true;
  for (int j = 0; j < sums.columns; ++j) {
    const double residual = residualBound(pencil.scales, sums, j);
    const double gap = accuracy.distanceToEdges(values[j]);
    const double allowed =
        accuracy.allowedError(values[j], Accuracy::rounding(sums(stiffness, j) / sums(mass, j), pencil.scales));
    isClear = isClear && pollution(residual, gap) < harmless * allowed &&
              residual < gap * std::min(smallAngle, accuracy.vectorError);
  }
  return !pencil.comm.any(!isClear);
}

struct Measured {
  Dense sums;
  bool hasSteps = false;
};

/// Collective. Replaces the values by their Rayleigh quotients, and returns the sums for those. As a correction to the
/// value, the quotient keeps the digits that a long sum of x' A x would lose.
Measured settleValues(const SplitPencil& pencil, const ShiftedFactor& factor, const Accuracy& accuracy, bool maySpare,
                      const View& x, const View& work, double* values) {
  constexpr int mostPasses = 3;  // One for a rough value, and one for the rounding error in its correction.
  Sums table(pencil, x, work);
  Measured measured;
  Dense& sums = measured.sums;
  for (int pass = 0, moved = 1; pass < mostPasses && moved > 0; ++pass) {
    sums = table.ofResiduals(values);
    measured.hasSteps = !maySpare || !needsNoSolve(pencil, accuracy, sums, values);
    if (measured.hasSteps) sums = table.withSteps(factor);
    moved = 0;
    for (int j = 0; j < x.columns; ++j) {
      double value = values[j] + sums(quotient, j) / sums(mass, j);
      if (std::abs(value) <= Accuracy::zeroLevel(pencil.scales)) value = 0;
      // The residual is measured again if the change is a tenth of it, and more than rounding.
      const double residual =
          std::sqrt(measured.hasSteps ? square(values[j] - factor.inertia.shift) * std::abs(sums(squaredStep, j))
                                      : sums(weightedResidual, j));
      const double noise = 10 * epsilon * (100 * std::abs(value) + sums(stiffness, j) / sums(mass, j));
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
                                 double nextEigenvalue, const View& x, const View& work, double* values) {
  const Scales& scales = pencil.scales;
  const Measured measured = settleValues(pencil, factor, accuracy, std::isfinite(nextEigenvalue), x, work, values);
  const Dense& sums = measured.sums;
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
    if (!measured.hasSteps) {
      quality.residual = residualBound(scales, sums, j);
      quality.drift = quality.vectorError = quality.residual / accuracy.distanceToEdges(values[j]);
      quality.error = quality.residual * quality.vectorError;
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
  if (measured.hasSteps && factor.inertia.below == 0 && std::isfinite(nextEigenvalue)) {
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
    for (Quality& quality : measured) quality.block += length(qualities);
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
