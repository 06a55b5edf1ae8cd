#include "pencil/SplitPencil.hpp"

#include <algorithm>
#include <cmath>

#include "RFDDES_Errors.hpp"
#include "support/Numbers.hpp"
#include "support/Random.hpp"

namespace RFDDES {
namespace {

/// The relative distance of A - shift M from a singular matrix, and the backward error of a solve with its factor.
struct Probe {
  double distance = infinity;
  double backwardError = 0;
};

Probe probe(const SplitPencil& pencil, const ShiftedFactor& factor) {
  constexpr int width = 8;
  const double shift = factor.inertia.shift;
  const std::vector<double> weights = pencil.decomposition.rowScales.weights(1, shift);
  std::vector<double> squares(weights.size());
  std::vector<double> inverseSquares(weights.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    squares[i] = square(weights[i]);
    inverseSquares[i] = 1 / squares[i];
  }
  const auto norms = [&](const View& x) {
    std::vector<double> result = columnDots(x, x, inverseSquares.data());
    pencil.comm.sum(result);
    return result;
  };

  const Dense load = Random(0, pencil.comm.rank()).block(pencil.rows(), width);
  scaleRows(load, weights);
  factor.solve(load);
  scaleRows(load, squares);
  const Dense solution = clone(load);
  factor.solve(solution);
  const Dense work = pencil.times(Mix::shifted(shift), solution);
  add(-1, load, work);
  const std::vector<double> loadNorms = norms(load);
  const std::vector<double> residualNorms = norms(work);
  std::transform(solution.data, solution.row(solution.rows), solution.data, [](double x) { return std::abs(x); });
  pencil.apply({1, std::abs(shift), true}, solution, work);
  const std::vector<double> magnitudes = norms(work);

  Probe result;
  for (int j = 0; j < width; ++j) {
    if (!std::isnormal(magnitudes[j])) return {0, 0};
    result.distance = std::min(result.distance, std::sqrt(loadNorms[j] / magnitudes[j]));
    result.backwardError = std::max(result.backwardError, std::sqrt(residualNorms[j] / magnitudes[j]));
  }
  return result;
}

}  // namespace

SplitShiftedFactor::SplitShiftedFactor(const Decomposition& decomposition, const SharedSystem& shared, double shift)
    : blocks(decomposition, shared, {1, -shift}) {
  inertia = {shift, blocks.negatives(), blocks.interiorNegatives()};
}

SplitPencil::SplitPencil(Decomposition split, const Scales& pencilScales)
    : decomposition(std::move(split)), shared(decomposition) {
  comm = decomposition.comm;
  scales = pencilScales;
  size = comm.total(decomposition.rows());
  factorFlops = decomposition.factorFlops;
  massDiagonal = decomposition.rowScales.mass;
}

void SplitPencil::apply(const Mix& mix, const View& x, const View& y) const {
  applyBySubdomains(decomposition.interface, mix, decomposition.interfaceRows(x), decomposition.interfaceRows(y),
                    [&](int j, const View& boundary, const View& contribution) {
                      const Subdomain& subdomain = decomposition.subdomains[j];
                      subdomain.matrices.apply(mix, subdomain.rowsOf(x), boundary, 0, subdomain.rowsOf(y));
                      subdomain.matrices.apply(mix, subdomain.rowsOf(x), boundary, subdomain.interior, contribution);
                    });
}

Pencil::Attempt SplitPencil::tryFactor(double shift) const {
  constexpr double rounding = 30 * epsilon;
  constexpr double worstBackwardError = 1e-9;
  auto factor = std::make_shared<SplitShiftedFactor>(decomposition, shared, shift);
  if (!factor->blocks.regular()) return {nullptr, !factor->blocks.condensed()};
  const Probe measured = probe(*this, *factor);
  if (measured.distance > rounding && measured.backwardError < std::min(worstBackwardError, measured.distance / 10)) {
    return {factor};
  }
  return {nullptr, decomposition.parts() > 0 && measured.backwardError > rounding};
}

bool SplitPencil::checkMass() const {
  if (scales.massDefinite) return true;
  // The eigenvalues of M scaled to a unit diagonal are compared with this margin. Matrices from files with seven
  // digits are singular or indefinite by that much.
  constexpr double margin = 1e-6;
  const RowScales& row = decomposition.rowScales;
  const auto negativesWith = [&](double multiple) {
    std::vector<double> diagonal(row.mass.size());
    for (std::size_t i = 0; i < diagonal.size(); ++i) {
      const double noise = 1e-8 * std::min(1.0, row.stiffness[i] / scales.typicalRatio);
      diagonal[i] = multiple * (row.mass[i] + (multiple > 0 ? noise : 0));
    }
    const SplitFactor<double> factor(decomposition, shared, {0, 1, diagonal.data()},
                                     SplitFactor<double>::Keep::interfaceOnly);
    return factor.regular() ? factor.negatives() : 1;
  };
  const bool massless = comm.any(std::count(row.mass.begin(), row.mass.end(), 0.0) > 0);
  if (!massless && negativesWith(-margin) == 0) return true;
  if (const long long negatives = negativesWith(margin); negatives > 0) {
    throw InputError(text("M is not positive semidefinite: it has ", negatives, " negative eigenvalue",
                          negatives > 1 ? "s" : "", ". If A is positive definite, exchange the two matrices and solve ",
                          "for 1 / lambda."));
  }
  return false;
}

}  // namespace RFDDES
