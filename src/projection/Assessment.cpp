#include "projection/Assessment.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "projection/RayleighRitz.hpp"
#include "support/Random.hpp"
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

/// Collective. Sets `step` to z = (A - sigma M)^-1 r, and returns the sums for x and z. It goes subdomain by subdomain,
/// so that every intermediate block stays in the cache.
Dense measure(const SplitPencil& pencil, const SplitShiftedFactor& factor, const View& x, const double* values,
              const View& step) {
  const Decomposition& decomposition = pencil.decomposition;
  const Interface& interface = decomposition.interface;
  const double* rowStiffness = decomposition.rowScales.stiffness.data();
  const Mix shifted = Mix::shifted(factor.inertia.shift);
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

  const View interfaceStep = decomposition.interfaceRows(step);
  copy(onInterface(stiffnessOnly, x), interfaceStep);
  sumResiduals(decomposition.interfaceRows(x), onInterface(massOnly, x), interfaceStep, values,
               rowStiffness + decomposition.interiorRows, sumsOf(count));
  const Dense touched = interface.spread(decomposition.interfaceRows(x));
  const auto condense = [&](int j, const View& load) {
    const Subdomain& subdomain = decomposition.subdomains[j];
    const Dense boundary = selectRows(touched, interface.boundaries[j]);
    const Dense weighted(subdomain.interior, x.columns);
    subdomain.matrices.apply(massOnly, subdomain.rowsOf(x), boundary, 0, weighted);
    subdomain.matrices.apply(stiffnessOnly, subdomain.rowsOf(x), boundary, 0, subdomain.rowsOf(step));
    sumResiduals(subdomain.rowsOf(x), weighted, subdomain.rowsOf(step), values, rowStiffness + subdomain.firstRow,
                 sumsOf(j));
    factor.blocks.interior(j).forward(subdomain.rowsOf(step), load);
  };
  const auto expand = [&](int j, const View& boundary) {
    const Subdomain& subdomain = decomposition.subdomains[j];
    const View z = subdomain.rowsOf(step);
    factor.blocks.interior(j).backward(z, boundary);
    addDots(z, z, sumsOf(j).row(stepStiffness), rowStiffness + subdomain.firstRow);
    const Dense image(z.rows, z.columns);
    for (const auto& [mix, sum] : {std::pair{shifted, energy}, {massOnly, squaredStep}}) {
      subdomain.matrices.apply(mix, z, boundary, 0, image);
      addDots(z, image, sumsOf(j).row(sum));
    }
  };
  solveBySubdomains(interface, factor.blocks.interface(), interfaceStep, condense, expand);
  addDots(interfaceStep, interfaceStep, sumsOf(count).row(stepStiffness), rowStiffness + decomposition.interiorRows);
  addDots(interfaceStep, onInterface(shifted, step), sumsOf(count).row(energy));
  addDots(interfaceStep, onInterface(massOnly, step), sumsOf(count).row(squaredStep));

  Dense sums = zeros(height, x.columns);
  for (int j = 0; j <= count; ++j) add(1, sumsOf(j), sums);
  pencil.comm.sum(sums.data, static_cast<std::size_t>(height) * x.columns);
  return sums;
}

void assessBlock(const SplitPencil& pencil, const SplitShiftedFactor& factor, const View& x, const View& step,
                 double* values, std::vector<Quality>& qualities) {
  // As a correction to the value, the Rayleigh quotient keeps the digits that a long sum of x' A x would lose. If it
  // changes a value by more than the rest of the residual shows, the residual is measured again.
  Dense sums;
  if (pencil.scales.stiffnessNorm == 0) std::fill_n(values, x.columns, 0.0);
  for (int pass = 0, moved = 1; pass < 2 && moved > 0; ++pass) {
    sums = measure(pencil, factor, x, values, step);
    moved = 0;
    for (int j = 0; j < x.columns; ++j) {
      const double correction = sums(quotient, j) / sums(mass, j);
      const double distance = std::abs(values[j] - factor.inertia.shift);
      const double trivial = 1e-12 * std::abs(values[j]) + 10 * epsilon * sums(stiffness, j) / sums(mass, j);
      if (std::abs(correction) > std::max(trivial, 0.1 * distance * std::sqrt(std::abs(sums(squaredStep, j))))) ++moved;
      values[j] += correction;
    }
  }
  std::vector<double> factors(x.columns);
  for (int j = 0; j < x.columns; ++j) {
    const auto normalised = [&](Sum sum) { return std::abs(sums(sum, j)) / sums(mass, j); };
    factors[j] = 1 / std::sqrt(sums(mass, j));
    const double zeroLevel = pencil.scales.zeroLevel();
    if (normalised(stiffness) < zeroLevel && std::abs(values[j]) < 4 * epsilon * zeroLevel) values[j] = 0;
    const double distance = std::abs(values[j] - factor.inertia.shift);
    const double size = std::max(normalised(stiffness), zeroLevel) + std::abs(values[j]);
    Quality& quality = qualities.emplace_back();
    quality.backwardError = backwardError(pencil.scales, values[j], sums(squaredResidual, j), sums(squaredLength, j));
    quality.error = normalised(energy) + distance * normalised(squaredStep);
    quality.vectorError = std::sqrt(normalised(squaredStep));
    quality.drift = std::max(quality.vectorError, std::sqrt(normalised(stepStiffness) / size));
    quality.residual = distance * quality.vectorError;
    quality.rounding = 2 * epsilon * size;
    // Where rounding A cannot move a zero eigenvalue, its sign comes from the vector's error, which enters squared.
    const double doubt = 4 * quality.error + 100 * epsilon * quality.rounding;
    if (std::abs(values[j]) <= std::min(doubt, 2 * quality.rounding)) values[j] = 0;
  }
  for (int j = 0; j < x.columns; ++j) {
    double& mixing = qualities[qualities.size() - x.columns + j].mixing;
    for (int l = 0; l < x.columns; ++l) {
      const double part = std::abs(sums(sumCount + l, j)) * factors[l] * factors[j];
      if (l != j && std::isfinite(part)) mixing = std::hypot(mixing, pollution(part, std::abs(values[j] - values[l])));
    }
  }
  scaleColumns(x, factors);
}

/// New vectors are measured against each other only. An overlap is mutual, so the first `old` speak for them too.
void passOnToNew(std::vector<double>& estimates, int old) {
  const double worst = old > 0 ? *std::max_element(estimates.begin(), estimates.begin() + old) : 0;
  for (int j = old; j < length(estimates); ++j) estimates[j] = std::max(estimates[j], worst);
}

}  // namespace

double backwardError(const Scales& scales, double value, double squaredResidual, double squaredLength) {
  if (squaredResidual == 0) return 0;
  return std::sqrt(squaredResidual / squaredLength) / (scales.stiffnessNorm + std::abs(value) * scales.massNorm);
}

double Quality::shortfall(double value, const Accuracy& accuracy, double largest, double gap) const {
  constexpr double mostDrift = 0.1;
  const double allowed = accuracy.allowedError(value, rounding, largest) + std::numeric_limits<double>::min();
  // An eigenvector at the distance g, with the shift at d, causes an error of up to z^2 (d + g)^2 / g. The estimate
  // covers z^2 (2 d + g) of that, and the pollution the rest, so it is their sum that must keep the promise.
  const double bound = (error + pollution(residual, gap) + mixing) / accuracy.promisedError(value, rounding, largest);
  return std::max({backwardError / (0.9 * accuracy.backwardError), std::sqrt(error / allowed), std::sqrt(bound),
                   vectorError / accuracy.vectorError, drift / mostDrift,
                   orthogonality / (0.8 * accuracy.orthogonality())});
}

std::vector<Quality> assess(const SplitPencil& pencil, const ShiftedFactor& factor, Modes& modes) {
  std::vector<Quality> qualities;
  Dense step;
  for (const Dense& block : modes.vectors.blocks()) {
    if (step.columns < block.columns) step = Dense(block.rows, block.columns);
    assessBlock(pencil, dynamic_cast<const SplitShiftedFactor&>(factor), block,
                {step.data, block.rows, block.columns, block.columns}, &modes.values[qualities.size()], qualities);
  }
  if (pencil.scales.weakDiagonal) {
    // The sizes of such rows depend on the units, and may overrate the rounding level many times.
    const std::vector<double> bounds = roundingBounds(pencil, modes, sequence(modes.size()));
    const double least = 2 * epsilon * pencil.scales.zeroLevel();
    for (int j = 0; j < modes.size(); ++j) {
      qualities[j].rounding = std::min(qualities[j].rounding, std::max(bounds[j] / 5, least));
    }
  }
  return qualities;
}

Overlaps overlaps(const Pencil& pencil, const Modes& modes, int firstNew, double enough) {
  constexpr int samples = 8;
  const Panels& vectors = modes.vectors;
  const std::vector<View> fresh(vectors.blocks().begin() + firstNew, vectors.blocks().end());
  const int old = vectors.columns() - columnCount(fresh);
  const Dense signs = Random(0, 0).signs(columnCount(fresh), samples);
  const Dense mixtures = zeros(vectors.rows(), samples);
  addCombination(1, fresh, signs, mixtures);
  const Dense images(vectors.rows(), 2 * samples);
  pencil.apply(massOnly, mixtures, images.columnRange(0, samples));
  pencil.apply(stiffnessOnly, mixtures, images.columnRange(samples, samples));
  const Dense both = innerProducts(vectors.views(), images);
  pencil.comm.sum(both.data, static_cast<std::size_t>(both.rows) * both.columns);
  const View sketch = both.columnRange(0, samples);
  std::vector<double> couplings(vectors.columns());
  for (int j = 0; j < sketch.rows; ++j) {
    for (int k = 0; k < samples; ++k) couplings[j] += square(both(j, samples + k) - modes.values[j] * sketch(j, k));
    couplings[j] = std::sqrt(couplings[j] / samples);
  }
  passOnToNew(couplings, old);
  add(-1, signs, sketch.rowRange(old, signs.rows));
  std::vector<double> errors(vectors.columns());
  for (int j = 0; j < sketch.rows; ++j) errors[j] = largestMagnitude(sketch.rowRange(j, 1));
  passOnToNew(errors, old);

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
  return {std::move(errors), std::move(couplings)};
}

std::vector<double> mixingErrors(const Pencil& pencil, const Modes& modes, const std::vector<double>& coupling,
                                 const std::vector<double>& allowed) {
  const std::vector<double>& values = modes.values;
  std::vector<int> blockOf;
  for (const Dense& block : modes.vectors.blocks()) blockOf.resize(blockOf.size() + block.columns, length(blockOf));
  std::vector<bool> suspect(values.size(), false);
  for (int i = 0; i < modes.size(); ++i) {
    for (int j = 0; coupling[i] > allowed[i] && j < modes.size(); ++j) {
      if (blockOf[j] != blockOf[i] && pollution(coupling[i], std::abs(values[i] - values[j])) > allowed[i])
        suspect[i] = suspect[j] = true;
    }
  }
  std::vector<int> listed;
  for (int i = 0; i < modes.size(); ++i) {
    if (suspect[i]) listed.push_back(i);
  }
  const Panels vectors = modes.vectors.inFullPanels(listed);
  const Dense stiffness = projected(pencil, stiffnessOnly, vectors.views());
  const Dense mass = projected(pencil, massOnly, vectors.views());
  std::vector<double> errors(values.size(), 0.0);
  for (int k = 0; k < length(listed); ++k) {
    const double value = values[listed[k]];
    for (int l = 0; l < length(listed); ++l) {
      const double part = l == k ? 0 : std::abs(stiffness(k, l) - value * mass(k, l));
      // Two vectors are unmixed only by correcting both, so both are held to the stricter allowance.
      const double weight = std::max(1.0, allowed[listed[k]] / allowed[listed[l]]);
      errors[listed[k]] = std::hypot(errors[listed[k]], weight * pollution(part, std::abs(value - values[listed[l]])));
    }
  }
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
