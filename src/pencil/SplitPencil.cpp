#include "pencil/SplitPencil.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Random.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// An elimination that loses no digits has a backward error below this.
constexpr double stableError = 30 * epsilon;
/// An end of an interval moves by a multiple of the backward error. Beyond this, pivoting is better than so wide a
/// blur.
constexpr double mostBlur = 1e3 * epsilon;
/// A count that sets vectors without mass aside is blurred by this multiple of the noise in M, relatively.
constexpr double noiseBlur = 30;

/// What two steps of inverse iteration show of a factored matrix K = A - shift M + diag(diagonal).
struct Probe {
  double distance = infinity;  ///< From a singular matrix, relatively.
  double backwardError = 0;    ///< Of a solve.
  double nearest = infinity;   ///< As in Inertia.
  double rounding = infinity;  ///< How far a relative change of epsilon in K moves that eigenvalue.
};

Probe probe(const SplitPencil& pencil, const SplitShiftedFactor& factor, const std::vector<double>& diagonal) {
  constexpr int width = 8;
  const double shift = factor.inertia.shift;
  const std::vector<double>& weights = factor.weights;
  std::vector<double> squares(weights.size());
  std::vector<double> inverseSquares(weights.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    squares[i] = square(weights[i]);
    inverseSquares[i] = 1 / squares[i];
  }
  enum Sum { loadNorm, solutionNorm, mass, energy, energyMass, residualNorm, magnitude, sumCount };
  const Dense sums(sumCount, width);
  const auto record = [&](Sum sum, const View& x, const View& y, const double* rowWeights) {
    const std::vector<double> dots = columnDots(x, y, rowWeights);
    std::copy(dots.begin(), dots.end(), sums.row(sum));
  };

  const Dense load = Random(0, pencil.comm.rank()).block(pencil.rows(), width);
  scaleRows(load, weights);
  factor.solve(load);
  scaleRows(load, squares);
  // Near an eigenvalue, the part of the factor that is accurate along its vector hides the errors of all other parts.
  // So the last columns have loads whose solutions are random.
  constexpr int iterated = 6;
  const Dense spread = Random(1, pencil.comm.rank()).block(pencil.rows(), width - iterated);
  scaleRows(spread, weights);
  scaleRows(spread, inverseSquares);
  pencil.apply(Mix::shifted(shift), spread, load.columnRange(iterated, spread.columns));
  const Dense solution = clone(load);
  factor.solve(solution);
  record(loadNorm, load, load, inverseSquares.data());
  record(solutionNorm, solution, solution, squares.data());
  record(energy, solution, load, nullptr);
  const Dense work = pencil.times(massOnly, solution);
  record(mass, solution, work, nullptr);
  record(energyMass, solution, work, nullptr);
  if (pencil.scales.massNoise > 0) {
    // Vectors without mass may outweigh the nearest eigenvector. A step with M leaves them out.
    const Dense next = clone(work);
    factor.solve(next);
    record(energy, next, work, nullptr);
    record(energyMass, next, pencil.times(massOnly, next), nullptr);
  }
  pencil.apply(Mix::shifted(shift), solution, work);
  add(-1, load, work);
  if (!diagonal.empty()) {
    copy(solution, load);
    scaleRows(load, diagonal);
    add(1, load, work);
  }
  record(residualNorm, work, work, inverseSquares.data());
  takeMagnitudes(solution);
  pencil.apply({1, std::abs(shift), true}, solution, work);
  record(magnitude, work, work, inverseSquares.data());
  sumOverRanks(pencil.comm, sums);

  Probe result;
  double energies = 0;
  double side = 0;
  double uncancelled = 0;
  double masses = 0;
  double energyMasses = 0;
  double sizes = 0;
  for (int j = 0; j < width; ++j) {
    if (!std::isnormal(sums(magnitude, j))) return {0, 0};
    result.distance = std::min(result.distance, std::sqrt(sums(loadNorm, j) / sums(magnitude, j)));
    result.backwardError = std::max(result.backwardError, std::sqrt(sums(residualNorm, j) / sums(magnitude, j)));
    if (j >= iterated) continue;
    energies += std::abs(sums(energy, j));
    side += sums(energy, j);
    uncancelled += std::sqrt(sums(loadNorm, j)) * std::sqrt(sums(solutionNorm, j));
    masses += sums(mass, j);
    energyMasses += sums(energyMass, j);
    sizes += std::sqrt(sums(magnitude, j)) * std::sqrt(sums(solutionNorm, j));
  }
  // Between two eigenvalues, each energy has parts of both signs, which cancel and feign a near one.
  if (pencil.scales.massDefinite && std::abs(side) < energies) energies = uncancelled;
  if (energyMasses > 0) result.nearest = std::copysign(energies / energyMasses, side);
  if (masses > 0) result.rounding = epsilon * sizes / masses;
  return result;
}

/// Factors A - shift M + diag(diagonal), or without a diagonal if it is empty.
Pencil::Attempt attempt(const SplitPencil& pencil, double shift, const std::vector<double>& diagonal) {
  constexpr double worstBackwardError = 1e-9;  // A step of refinement then still gains several digits.
  constexpr double margin = 10;                // The probe may be so far off the distance and the error.
  const double leastDistance = pencil.scales.leastDistance;
  auto factor = std::make_shared<SplitShiftedFactor>(pencil, shift, diagonal.empty() ? nullptr : diagonal.data());
  if (!factor->blocks.regular()) return {nullptr, !factor->blocks.condensed()};
  const Probe measured = probe(pencil, *factor, diagonal);
  factor->inertia.nearest = measured.nearest;
  // No solve shows less than a few epsilon, so the margin cannot hold where the least distance is lowered.
  const double allowed = std::max(measured.distance / margin, std::min(measured.distance / 2, 3 * epsilon));
  if (measured.distance > leastDistance && measured.backwardError < std::min(worstBackwardError, allowed)) {
    return {factor};
  }
  const bool needsPivoting = measured.backwardError > stableError && pencil.decomposition.parts() > 0;
  if (measured.backwardError > mostBlur) return {nullptr, needsPivoting};
  constexpr double beyond = 1.2;  // So that the next try is not on the limit.
  const double distance = measured.backwardError > stableError ? margin * measured.backwardError : leastDistance;
  const double clearance = beyond * distance / epsilon * measured.rounding;
  // A vector with hardly any mass says nothing of where the eigenvalues are.
  return {nullptr, needsPivoting, clearance < std::abs(shift) + pencil.scales.typicalRatio ? clearance : 0};
}

/// This stiffness outweighs what the shift makes of a mass that is only rounding, so such vectors count as positive at
/// every shift, as massless ones do. It moves the other eigenvalues by about the noise.
std::vector<double> regularisation(const SplitPencil& pencil, double shift) {
  const double factor = std::abs(shift) * pencil.scales.massNoise;
  return mapped(pencil.decomposition.rowScales.mass, [factor](double mass) { return mass * factor; });
}

/// Collective. The row sums of |A| + |shift| |M|, in the units where each row has its weight.
Dense balancedSums(const Pencil& pencil, double shift, const std::vector<double>& weights) {
  const Dense inverses(pencil.rows(), 1);
  std::transform(weights.begin(), weights.end(), inverses.data, [](double weight) { return 1 / weight; });
  return pencil.times({1, std::abs(shift), true}, inverses);
}

template <class T>
void applySplit(const Decomposition& decomposition, const Mix& mix, const ViewOf<T>& x, const ViewOf<T>& y) {
  applyBySubdomains(decomposition.interface, mix, decomposition.interfaceRows(x), decomposition.interfaceRows(y),
                    [&](int j, const ViewOf<T>& boundary, const ViewOf<T>& contribution) {
                      const Subdomain& subdomain = decomposition.subdomains[j];
                      subdomain.matrices.apply(mix, subdomain.rowsOf(x), boundary, 0, subdomain.rowsOf(y));
                      subdomain.matrices.apply(mix, subdomain.rowsOf(x), boundary, subdomain.interior, contribution);
                    });
}

}  // namespace

SplitShiftedFactor::SplitShiftedFactor(const SplitPencil& pencil, double shift, const double* diagonal,
                                       SplitFactor<double>::Keep keep, const View& loads, Pivoting pivoting)
    : weights(pencil.weightsAt(shift)),
      blocks(pencil.decomposition, {1, -shift, diagonal, weights, false, pivoting}, keep, mumpsName, loads) {
  inertia = {shift, blocks.negatives(), blocks.interiorNegatives()};
  isRounded = keep == SplitFactor<double>::Keep::rounded;
}

void SplitShiftedFactor::solveVisiting(const View& x, const SubdomainVisits& visits) const {
  if (!isRounded) return blocks.solve(x, visits);
  const Decomposition& decomposition = blocks.decomposition();
  const DenseOf<float> rounded(x.rows, x.columns);
  const auto before = [&](int j) {
    if (visits.before) visits.before(j);
    copy(decomposition.subdomains[j].rowsOf(x), decomposition.subdomains[j].rowsOf(rounded));
  };
  const auto after = [&](int j, const ViewOf<float>& boundary) {
    copy(decomposition.subdomains[j].rowsOf(rounded), decomposition.subdomains[j].rowsOf(x));
    if (visits.after) visits.after(j, as<double>(boundary));
  };
  copy(decomposition.interfaceRows(x), decomposition.interfaceRows(rounded));
  blocks.solve<float>(rounded, {before, after});
  copy(decomposition.interfaceRows(rounded), decomposition.interfaceRows(x));
}

SplitPencil::SplitPencil(Decomposition split, const Scales& pencilScales) : decomposition(std::move(split)) {
  comm = decomposition.comm;
  store = decomposition.store;
  scales = pencilScales;
  size = comm.total(decomposition.rows());
  factorFlops = decomposition.factorFlops;
  field = decomposition.analysis->tree.field;
  factorBytes = sizeof(double) * decomposition.factorEntries;
  const double shared = decomposition.sharedEntries;
  solveFlops = 4 * (partsOf(field) * (decomposition.factorEntries - shared) + shared);
  // Rounding errors in rows without mass grow from step to step of a recurrence. They harm nothing that M sees, so
  // such a row counts for so little that they show only on their way to overflow.
  const RowScales& row = decomposition.rowScales;
  for (int i = 0; i < decomposition.rows(); ++i) {
    massDiagonal.push_back(std::max(row.mass[i], square(square(epsilon)) * row.stiffness[i] / scales.largestRatio));
  }
}

void SplitPencil::apply(const Mix& mix, const View& x, const View& y) const {
  applySplit(decomposition, mix, x, y);
}

void SplitPencil::applyRounded(const Mix& mix, const ViewOf<float>& x, const ViewOf<float>& y) const {
  applySplit(decomposition, mix, x, y);
}

Pencil::Attempt SplitPencil::tryFactor(double shift) const {
  if (!feelsMassNoise(shift)) return attempt(*this, shift, {});
  const std::vector<double> diagonal = regularisation(*this, shift);
  auto plain = attempt(*this, shift, {});
  auto regularised = attempt(*this, shift, diagonal);
  if (!regularised.result) return regularised;
  if (plain.result && plain.result->inertia.below == regularised.result->inertia.below) return plain;
  const double clearance = noiseBlur * std::abs(shift) * scales.massNoise;
  if (!(std::abs(regularised.result->inertia.nearest) > clearance)) return {nullptr, false, 2 * clearance};
  // Many vectors without mass can hide from that estimate an eigenvalue that the regularisation has lifted over the
  // shift.
  const auto above = attempt(*this, shift + clearance, diagonal).result;
  if (above && above->inertia.below == regularised.result->inertia.below) return regularised;
  return {nullptr, false, 2 * clearance};
}

// With the row sums D, x' D x is at least |x|' (|A| + |shift| |M|) |x|. So a multiple of D moves each eigenvalue by
// that of its own rounding level. Once the multiple outweighs the errors of the factorisation, their signs do not
// matter.
std::optional<long long> SplitPencil::countWithLeeway(double shift, double side) const {
  constexpr double levels = 10.3;  // Not round.
  constexpr double margin = 3;
  const std::vector<double> weights = weightsAt(shift);
  const Dense sums = balancedSums(*this, shift, weights);
  const bool noisy = feelsMassNoise(shift);
  const double blur = levels * scales.resolution(shift) + (noisy ? noiseBlur * std::abs(shift) * scales.massNoise : 0);
  const double least = std::abs(side) * std::max(levels / 3 * scales.leastDistance, shift == 0 ? scales.entryError : 0);
  const double widest = (decomposition.parts() > 0 ? 1 : 2) * margin * mostBlur;  // Before that, pivoting may help.
  const auto countWith = [&](Pivoting pivoting) -> std::optional<long long> {
    for (double leeway = least; leeway <= std::max(least, widest);) {
      std::vector<double> diagonal = regularisation(*this, noisy ? shift : 0);
      for (int i = 0; i < rows(); ++i) diagonal[i] -= std::copysign(leeway, side) * weights[i] * sums(i, 0);
      const SplitShiftedFactor factor(*this, shift + side * blur, diagonal.data(), SplitFactor<double>::Keep::factors,
                                      {}, pivoting);
      const double error = factor.blocks.regular() ? probe(*this, factor, diagonal).backwardError : leeway;
      if (margin * error < leeway) return factor.inertia.below;
      // The error falls as the pivots move away from 0.
      leeway = std::min(10 * leeway, 1.5 * margin * error);
    }
    return std::nullopt;
  };
  const std::optional<long long> count = countWith(Pivoting::usual);
  return count || decomposition.parts() > 0 ? count : countWith(Pivoting::strict);
}

std::vector<double> SplitPencil::weightsAt(double shift) const {
  std::vector<double> weights = decomposition.rowScales.weights(1, shift);
  if (scales.massDefinite) return weights;
  const Dense sums = balancedSums(*this, shift, weights);
  for (int i = 0; i < rows(); ++i) weights[i] = sums(i, 0) > 0 ? std::min(weights[i], sums(i, 0)) : weights[i];
  return weights;
}

bool SplitPencil::feelsMassNoise(double shift) const {
  // The eigenvalue of such a vector is its stiffness over the noise. A mixture of rows may be softer than any one.
  constexpr double softening = 100;
  return softening * std::abs(shift) * scales.massNoise > scales.smallestRatio;
}

}  // namespace RFDDES
