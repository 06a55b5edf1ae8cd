#include "accuracy/StepSamples.hpp"

#include <cmath>

#include "kernels/Random.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

constexpr int samples = panelWidth;
/// The mean of so many squares is under a third of its expectation once in 7,000 times. A pair may use a third of the
/// promised error, and the mean is under a ninth once in 1e10 times.
constexpr double margin = 3;

}  // namespace

bool StepSamples::pays(const Pencil& pencil, int residuals) {
  const double products = 4.0 * samples * static_cast<double>(pencil.size);
  return residuals * (pencil.solveFlops - products) > 4 * samples * pencil.solveFlops;
}

StepSamples::StepSamples(const Pencil& pencil, const ShiftedFactor& factor)
    : pencil_(pencil), samples_(pencil.noVectors()) {
  // D follows from Gershgorin's theorem, for M scaled to a unit diagonal.
  std::vector<double> scaling = mapped(pencil.massDiagonal, [](double mass) { return 1 / std::sqrt(mass); });
  const Dense sums = pencil.times({0, 1, true}, {scaling.data(), pencil.rows(), 1, 1});
  inverses_ = mapped(sequence(pencil.rows()), [&](int i) { return scaling[i] / sums(i, 0); });
  Dense steps(pencil.rows(), samples);
  Random(6, pencil.comm.rank()).fillStandard(steps);
  scaleRows(steps, mapped(inverses_, [](double inverse) { return 1 / std::sqrt(inverse); }));
  factor.solve(steps);
  samples_.append(std::move(steps));
  if (std::optional<Dense> drawn = factor.draw(samples)) samples_.append(std::move(*drawn));
}

std::vector<StepBound> StepSamples::boundsFor(const View& residuals) const {
  const Dense products = globalInnerProducts(pencil_.comm, samples_.blocks(), residuals);
  const auto boundsFrom = [&](int first) {
    const View part = products.rowRange(first, samples);
    return mapped(columnDots(part, part), [](double sum) { return margin * sum / samples; });
  };
  const std::vector<double> steps = boundsFrom(0);
  const bool isDefinite = products.rows > samples;
  const std::vector<double> others =
      isDefinite ? boundsFrom(samples) : globalDots(pencil_.comm, residuals, residuals, inverses_.data());
  return mapped(sequence(residuals.columns), [&](int j) {
    return StepBound{isDefinite ? others[j] : std::sqrt(others[j]) * std::sqrt(steps[j]), steps[j]};
  });
}

}  // namespace RFDDES
