#include "interior/Condensation.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Panels.hpp"
#include "kernels/Random.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

Dense solveInterior(const PartialFactor<double>& factor, int boundary, const View& x) {
  Dense condensed = zeros(boundary, x.columns);
  factor.forward(x, condensed);
  factor.backward(x, condensed.rowRange(0, 0));
  return condensed;
}

/// The distance from the shift to the nearest local eigenvalue, by inverse iteration.
double distanceToSpectrum(const Subdomain& subdomain, const double* massDiagonal, const PartialFactor<double>& factor) {
  constexpr int width = 8;
  constexpr int steps = 3;
  Dense load = Random(0, subdomain.number).block(subdomain.interior, width);
  std::vector<double> factors(massDiagonal, massDiagonal + subdomain.interior);
  for (double& entry : factors) entry = std::sqrt(entry);
  scaleRows(load, factors);
  for (int step = 0; step < steps; ++step) {
    solveInterior(factor, subdomain.boundary(), load);
    Dense weighted(load.rows, width);
    subdomain.matrices.apply(massOnly, load, weighted);
    factors = columnDots(load, weighted);
    for (double& entry : factors) entry = entry > 0 ? 1 / std::sqrt(entry) : infinity;
    scaleColumns(weighted, factors);
    load = std::move(weighted);
  }
  return *std::min_element(factors.begin(), factors.end());
}

}  // namespace

Condensation::Condensation(const Subdomain& subdomain, const double* massDiagonal, double sigma,
                           const PartialFactor<double>& sharedFactor, double clearance)
    : shift(sigma), shared_(&sharedFactor) {
  double best = clearance > 0 ? distanceToSpectrum(subdomain, massDiagonal, sharedFactor) : infinity;
  // Twice the clearance passes the eigenvalue on either side. The digits avoid round shifts.
  for (const double multiple : {2.1, -2.3, 4.3, -4.7}) {
    if (best >= clearance) break;
    const double candidate = sigma + multiple * clearance;
    Triangle<double> block;
    PartialFactor<double> moved(*subdomain.tree, {subdomain.matrices, 1, -candidate}, block);
    const double distance = moved.regular() ? distanceToSpectrum(subdomain, massDiagonal, moved) : 0;
    if (distance <= best) continue;
    best = distance;
    shift = candidate;
    own_ = std::make_unique<PartialFactor<double>>(std::move(moved));
  }
  project(subdomain);
}

Dense Condensation::solve(const View& x) const {
  return solveInterior(factor(), stiffness.rows, x);
}

/// Differentiating the factorisation would cost the same, and square its rounding errors.
void Condensation::project(const Subdomain& subdomain) {
  const int order = subdomain.boundary();
  const Dense units = identity(order);
  stiffness = Dense(order, order);
  mass = Dense(order, order);
  for (int first = 0; first < order; first += panelWidth) {
    const int width = std::min(panelWidth, order - first);
    const Dense boundary = clone(units.columnRange(first, width));
    const Dense extension = zeros(subdomain.interior, width);
    factor().backward(extension, boundary);
    subdomain.matrices.apply(Mix::shifted(shift), extension, boundary, subdomain.interior,
                             stiffness.columnRange(first, width));
    const Dense load(subdomain.interior + order, width);
    subdomain.matrices.apply(massOnly, extension, boundary, 0, load);
    factor().forward(load.rowRange(0, subdomain.interior), load.rowRange(subdomain.interior, order));
    copy(load.rowRange(subdomain.interior, order), mass.columnRange(first, width));
  }
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < i; ++j) stiffness(i, j) = stiffness(j, i) = (stiffness(i, j) + stiffness(j, i)) / 2;
  }
}

}  // namespace RFDDES
