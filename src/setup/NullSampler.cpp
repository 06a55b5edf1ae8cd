#include "setup/NullSampler.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/Lapack.hpp"
#include "kernels/Random.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

NullSampler::NullSampler(const SplitPencil& pencil, double sigma, const Dense& leftOut)
    : pencil_(pencil),
      sigma_(sigma),
      // Rounding leaves |K z| <= entryError |K| |z|. The solves here, and a code that exports sums, add to that.
      tolerance_(4 * pencil.scales.entryError),
      weights_(pencil.weightsAt(sigma_)) {
  for (int i = 0; i < pencil.rows(); ++i) inverseWeights_.push_back((1 - leftOut(i, 0)) / weights_[i]);
}

NullSample NullSampler::draw() const {
  const Dense basis = nearlyNull();
  if (basis.columns == 0) return {clone(basis), {}};
  const Dense y = sorted(basis);
  const std::vector<double> residuals = relativeResiduals({1, sigma_}, y);

  // Each matrix must agree on its own scale, on the rows where the vector is more than the noise of its residual.
  const Dense core = clone(y);
  const double noise = std::pow(tolerance_, 0.75);
  std::replace_if(
      core.data, core.row(y.rows), [&](double entry) { return std::abs(entry) < noise; }, 0.0);
  const std::vector<double> stiffness = relativeResiduals(stiffnessOnly, core);
  const std::vector<double> masses = globalDots(comm(), core, times(massOnly, core));
  // In a mixture of many null vectors, a small share on rows of another scale may be a false one.
  const RowScales& rows = pencil_.decomposition.rowScales;
  const std::vector<double> outweighed = mapped(sequence(y.rows), [&](int i) {
    return sigma_ * rows.mass[i] > mostOutweighed * rows.stiffness[i] ? rows.stiffness[i] : 0;
  });
  const std::vector<double> whereOutweighed = rowResiduals(stiffnessOnly, y, outweighed);
  const std::vector<double> massByRow = rowResiduals(massOnly, core, rows.mass);
  const std::vector<double> inverseRatios =
      mapped(sequence(y.rows), [&](int i) { return rows.stiffness[i] > 0 ? rows.mass[i] / rows.stiffness[i] : 0; });
  const std::vector<double> softness = globalDots(comm(), core, core, inverseRatios.data());
  scaleRows(core, inverseWeights_);
  const std::vector<double> stiffnessSizes = globalDots(comm(), core, core, rows.stiffness.data());
  const std::vector<double> massSizes = globalDots(comm(), core, core, rows.mass.data());

  NullSample sample;
  std::vector<int> null;
  for (int j = 0; j < y.columns; ++j) {
    const bool massless = std::abs(masses[j]) <= 2 * tolerance_ * massSizes[j] && massByRow[j] <= std::sqrt(tolerance_);
    const double ratio =
        std::clamp(massSizes[j] > 0 ? std::min(stiffnessSizes[j] / massSizes[j], 1 / softness[j]) : infinity,
                   pencil_.scales.smallestRatio, pencil_.scales.largestRatio);
    const bool showsStiffness = sigma_ <= mostOutweighed * ratio || whereOutweighed[j] <= mostOutweighed * tolerance_;
    // Rows without a stiffness of their own may still hold the rounding errors of a constraint.
    const bool noStiffness = stiffnessSizes[j] == 0 || (showsStiffness && stiffness[j] <= std::sqrt(tolerance_));
    if (residuals[j] <= tolerance_ && noStiffness && massless) {
      null.push_back(j);
      sample.residual = std::max(sample.residual, residuals[j]);
    } else {
      sample.otherRatios.push_back(ratio);
    }
  }
  sample.null = selectColumns(y, null);
  return sample;
}

Dense NullSampler::reactions(const Dense& fixed) const {
  constexpr int steps = 3;
  const auto factor = regularised(fixed);
  const Dense y = Random(1, comm().rank()).block(pencil_.rows(), nullSamples);
  scaleRows(y, {fixed.data, fixed.data + fixed.rows});
  for (int k = 0; k < steps; ++k) relax(*factor, y);
  return times({1, sigma_}, y);
}

Dense NullSampler::times(const Mix& mix, const View& y) const {
  const Dense x = clone(y);
  scaleRows(x, inverseWeights_);
  Dense image = pencil_.times(mix, x);
  scaleRows(image, inverseWeights_);
  return image;
}

Dense NullSampler::magnitudes(const Mix& mix, const View& y) const {
  const Dense absolute = clone(y);
  takeMagnitudes(absolute);
  return times({mix.stiffness, mix.mass, true}, absolute);
}

std::vector<double> NullSampler::relativeResiduals(const Mix& mix, const View& y) const {
  const Dense residual = times(mix, y);
  const Dense scale = magnitudes(mix, y);
  std::vector<double> result = globalDots(comm(), residual, residual);
  const std::vector<double> scales = globalDots(comm(), scale, scale);
  for (int j = 0; j < y.columns; ++j) result[j] = scales[j] > 0 ? std::sqrt(result[j] / scales[j]) : 0;
  return result;
}

std::vector<double> NullSampler::rowResiduals(const Mix& mix, const View& y, const std::vector<double>& sizes) const {
  const Dense residual = times(mix, y);
  const Dense scale = magnitudes(mix, y);
  for (int i = 0; i < y.rows; ++i) {
    for (int j = 0; j < y.columns; ++j) residual(i, j) *= sizes[i] > 0 && scale(i, j) > 0 ? y(i, j) / scale(i, j) : 0;
  }
  return mapped(globalDots(comm(), residual, residual), [](double squared) { return std::sqrt(squared); });
}

Dense NullSampler::sorted(const View& basis) const {
  const auto principalAxes = [&](const View& y, const View& image) {
    return product(y, symmetricEigenpairs(globalInnerProducts(comm(), image, image), comm()).vectors);
  };
  Dense y = principalAxes(basis, times({1, sigma_}, basis));
  const std::vector<double> residuals = relativeResiduals({1, sigma_}, y);
  const auto lastNull = std::find_if(residuals.rbegin(), residuals.rend(), [&](double r) { return r <= tolerance_; });
  const View null = y.columnRange(0, static_cast<int>(residuals.rend() - lastNull));
  if (null.columns < 2) return y;
  std::vector<double> massShares = pencil_.decomposition.rowScales.mass;
  for (int i = 0; i < y.rows; ++i) massShares[i] = std::sqrt(sigma_ * massShares[i]) * inverseWeights_[i];
  const Dense weighted = clone(null);
  scaleRows(weighted, massShares);
  copy(principalAxes(null, weighted), null);
  return y;
}

std::unique_ptr<SplitFactor<double>> NullSampler::regularised(const View& fixed) const {
  const std::vector<double> diagonal = mapped(sequence(pencil_.rows()), [&](int i) {
    return (inverseWeights_[i] > 0 && fixed(i, 0) == 0 ? 2 * tolerance_ : 1 / square(epsilon)) * square(weights_[i]);
  });
  auto factor = std::make_unique<SplitFactor<double>>(pencil_.decomposition,
                                                      Combination<double>{1, sigma_, diagonal.data(), weights_});
  if (!factor->regular()) throw UnstableDecomposition();
  return factor;
}

void NullSampler::relax(const SplitFactor<double>& factor, const View& y) const {
  const Dense correction = times({1, sigma_}, y);
  scaleRows(correction, weights_);
  factor.solve(correction);
  scaleRows(correction, weights_);
  add(-1, correction, y);
}

Dense NullSampler::nearlyNull() const {
  const auto factor = regularised(zeros(pencil_.rows(), 1));
  // The part of a random column along a null vector is about 1/2, and stays.
  constexpr double vanished = 0.01;
  constexpr int steps = 8;
  Dense y = Random(0, comm().rank()).block(pencil_.rows(), nullSamples);
  scaleRows(y, mapped(inverseWeights_, [](double inverse) { return inverse > 0 ? 1.0 : 0.0; }));
  for (int k = 0; k < steps; ++k) {
    relax(*factor, y);
    const std::vector<double> lengths = globalDots(comm(), y, y);
    if (*std::max_element(lengths.begin(), lengths.end()) < square(vanished)) return {y.rows, 0};
  }
  // Orthonormalising magnifies the rounding errors, which another step removes.
  y = orthonormalise(euclidean(comm()), {}, std::move(y), vanished).vectors;
  if (y.columns > 0) relax(*factor, y);
  return orthonormalise(euclidean(comm()), {}, std::move(y), vanished).vectors;
}

}  // namespace RFDDES
