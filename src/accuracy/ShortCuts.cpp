#include "accuracy/ShortCuts.hpp"

#include <algorithm>
#include <cmath>

#include "accuracy/Sums.hpp"
#include "support/Lists.hpp"

namespace RFDDES {

ShortCuts::ShortCuts(const SplitPencil& pencil, const ShiftedFactor& factor, const Accuracy& accuracy, int pairs)
    : pencil_(pencil), factor_(factor), accuracy_(accuracy), pairsLeft_(pairs) {}

std::vector<ShortCuts::Errors> ShortCuts::errorsOf(const View& residuals, const View& sums, const double* values) {
  if (pairsLeft_ <= 0 || pencil_.scales.massFloor == 0 || pencil_.given || accuracy_.edges.empty()) return {};
  const std::vector<int> columns = sequence(sums.columns);
  // This bound is that of Kato and Temple, for the length of a residual in the norm of M^-1.
  std::vector<Errors> errors = mapped(columns, [&](int j) {
    const double residual = std::sqrt(sums(Sums::weightedResidual, j) / sums(Sums::mass, j) / pencil_.scales.massFloor);
    const double angle = residual / accuracy_.distanceToEdges(values[j]);
    return Errors{residual * angle, angle, residual};
  });
  if (areHarmless(errors, sums, values)) return errors;

  if (!samples_ && StepSamples::pays(pencil_, pairsLeft_)) samples_.emplace(pencil_, factor_);
  if (!samples_) return {};
  const std::vector<StepBound> bounds = samples_->boundsFor(residuals);
  errors = mapped(columns, [&](int j) {
    const double distance = std::abs(values[j] - factor_.inertia.shift);
    const double step = std::sqrt(bounds[j].squaredStep / sums(Sums::mass, j));
    return Errors{bounds[j].energy / sums(Sums::mass, j) + distance * square(step), step, distance * step};
  });
  return areHarmless(errors, sums, values) ? errors : std::vector<Errors>();
}

bool ShortCuts::areHarmless(const std::vector<Errors>& errors, const View& sums, const double* values) const {
  constexpr double share = 0.8;  // Of the allowance. The bound of a value has room for three such, as in a cluster.
  constexpr double smallAngle = 1e-2;
  bool all = true;
  for (int j = 0; j < sums.columns; ++j) {
    const double rounding = Accuracy::rounding(sums(Sums::stiffness, j) / sums(Sums::mass, j), pencil_.scales);
    const double whole = errors[j].error + pollution(errors[j].residual, accuracy_.distanceToEdges(values[j]));
    all = all && whole < share * accuracy_.allowedError(values[j], rounding) &&
          errors[j].vectorError < std::min(smallAngle, accuracy_.vectorError);
  }
  return !pencil_.comm.any(!all);
}

}  // namespace RFDDES
