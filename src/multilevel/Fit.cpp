#include "multilevel/Fit.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/Lapack.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

double total(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/// Keeps as many of the leading directions as it takes to bring the error down to `allowed`.
void truncate(const View& gram, const View& probes, double allowed, Fit& fit) {
  const Dense images = product(gram, probes);
  const Dense coordinates = innerProducts(selectRows(images, fit.chosen), fit.combinations);
  const std::vector<double> gains = columnDots(coordinates, coordinates);
  fit.error = total(columnDots(probes, images));
  int rank = 0;
  for (; rank < length(gains) && fit.error > allowed; ++rank) fit.error -= gains[rank];
  fit.combinations = clone(fit.combinations.columnRange(0, rank));
}

Skeleton skeletonOfTraining(const View& gram, const Trial& trial, double allowed, double noise) {
  constexpr double faintest = 1e-2;  // Of the allowance. A sample holds hundreds of eigenvectors, and a probe one.
  constexpr double aboveNoise = 10;  // A pivot of the size of the errors would magnify them.
  const double rounding = epsilon * largestMagnitude({gram.data, gram.rows, 1, gram.stride + 1});
  return skeletonOf(selectRows(selectColumns(gram, trial.training), trial.training),
                    std::max(faintest * allowed, aboveNoise * (noise + 10 * rounding)));
}

}  // namespace

Fit fitBySamples(const View& gram, const Trial& trial, double allowed, double noise) {
  Skeleton skeleton = skeletonOfTraining(gram, trial, allowed, noise);
  Fit fit{picked(trial.training, skeleton.chosen), std::move(skeleton.orthonormaliser)};
  truncate(gram, trial.probes, allowed, fit);
  fit.chosen.resize(fit.combinations.columns);
  fit.combinations = clone(fit.combinations.rowRange(0, fit.combinations.columns));
  return fit;
}

Fit fitByDirections(const View& gram, const Trial& trial, double allowed) {
  const Skeleton skeleton = skeletonOfTraining(gram, trial, allowed, 0);
  const Dense negated = outerProducts(skeleton.coordinates);
  scale(negated, -1);
  Fit fit{picked(trial.training, skeleton.chosen),
          product(skeleton.orthonormaliser, symmetricEigenpairs(negated).vectors)};
  truncate(gram, trial.probes, allowed, fit);
  return fit;
}

}  // namespace RFDDES
