#include "interior/Compression.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

namespace RFDDES {
namespace {

/// For values all on one side of the range, so that no mixture of them can fall into it.
DenseEigenpairs compressSide(const std::vector<double>& values, const View& loads, const ExpansionGoal& goal) {
  constexpr int samples = 8;            // Values of lambda. The responses are smooth over the range.
  constexpr double droppable = 0.3;     // Of the allowance; the expansion has used the rest.
  constexpr double independent = 1e-3;  // A basis less so would magnify rounding in the projection.
  const int size = length(values);
  std::vector<double> weights(size);
  const Dense responses(size, samples);
  for (int i = 0; i < size; ++i) {
    weights[i] = std::sqrt(goal.costOf(values[i]));
    for (int s = 0; s < samples; ++s) {
      const double theta = goal.lower - goal.shift + (goal.upper - goal.lower) * s / (samples - 1);
      responses(i, s) = weights[i] * theta / (values[i] - theta);
    }
  }
  const Dense covariance = outerProducts(loads);
  const Dense overRange = outerProducts(responses);
  std::transform(covariance.data, covariance.row(size), overRange.data, covariance.data, std::multiplies<>());
  const DenseEigenpairs principal = symmetricEigenpairs(covariance);
  // Where rounding hides the directions at the limit, none can be ruled out.
  if (size == 0 || epsilon * principal.values.back() > droppable / 3) return {values, identity(size)};

  const int count = countAbove(principal.values, droppable);
  const Dense basis = clone(principal.vectors.columnRange(size - count, count));
  for (double& weight : weights) weight = 1 / weight;
  scaleRows(basis, weights);
  const Dense stiff = clone(basis);
  scaleRows(stiff, values);
  DenseEigenpairs ritz = pencilEigenpairs(innerProducts(basis, stiff), innerProducts(basis, basis), independent);
  if (length(ritz.values) < count) return {values, identity(size)};
  return {std::move(ritz.values), product(basis, ritz.vectors)};
}

}  // namespace

DenseEigenpairs compress(const std::vector<double>& values, const View& loads, const ExpansionGoal& goal) {
  constexpr double nearby = 0.15;  // Of the reach. A response nearer to its pole is not smooth.
  const double margin = nearby * goal.reach();
  const auto below = std::lower_bound(values.begin(), values.end(), goal.lower - goal.shift - margin);
  const auto above = std::upper_bound(values.begin(), values.end(), goal.upper - goal.shift + margin);
  const auto side = [&](auto first, auto last) {
    return compressSide({first, last}, loads.rowRange(first - values.begin(), last - first), goal);
  };
  const std::array<DenseEigenpairs, 3> parts{
      side(values.begin(), below), DenseEigenpairs{{below, above}, identity(above - below)}, side(above, values.end())};

  DenseEigenpairs result;
  for (const DenseEigenpairs& part : parts)
    result.values.insert(result.values.end(), part.values.begin(), part.values.end());
  result.vectors = zeros(length(values), length(result.values));
  View corner = result.vectors;
  for (const DenseEigenpairs& part : parts) {
    copy(part.vectors, corner);
    corner.data = corner.row(part.vectors.rows) + part.vectors.columns;
  }
  return result;
}

}  // namespace RFDDES
