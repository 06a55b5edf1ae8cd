#include "pencil/LoadPencil.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "kernels/Random.hpp"

namespace RFDDES {
namespace {

/// Of the smallest ratio. No K that can be told from a singular one feels a load this small.
constexpr double negligibleLoad = 1e-24;

/// Turns a count at lambda into that at nu = -1 / lambda, or back.
Checkpoint inverted(Checkpoint count, long long placeOffset) {
  const double nearest = count.shift + count.nearest;
  count.shift = -1 / count.shift;
  count.nearest = nearest * count.shift < 0 ? -1 / nearest - count.shift : infinity;
  count.below += placeOffset;
  return count;
}

/// K - lambda G = lambda (-G - nu K)
class LoadFactor : public ShiftedFactor {
 public:
  explicit LoadFactor(std::shared_ptr<ShiftedFactor> plain) : plain_(std::move(plain)) {}
  void solveVisiting(const View& x, const SubdomainVisits& visits) const override {
    plain_->solveVisiting(x, visits);
    scale(x, -plain_->inertia.shift);
  }

 private:
  std::shared_ptr<ShiftedFactor> plain_;
};

/// Collective. Finds the growth and the largest value by a few steps of the power method each. The factor is of a
/// multiple of M.
void measureExtremes(const SplitPencil& plain, const ShiftedFactor& factor, Scales& scales) {
  constexpr int steps = 3;
  constexpr int width = 8;  // So many cost hardly more than one.
  const std::vector<double>& diagonal = plain.decomposition.rowScales.mass;
  Dense x = Random(3, plain.comm.rank()).block(plain.rows(), width);
  // Solves, scales to x' M x = 1, and returns the largest length that it has taken away.
  const auto advance = [&] {
    factor.solve(x);
    scale(x, -factor.inertia.shift);
    std::vector<double> squares = columnDots(x, plain.times(massOnly, x));
    plain.comm.sum(squares);
    scaleColumns(x, mapped(squares, [](double squared) { return squared > 0 ? 1 / std::sqrt(squared) : 0; }));
    return std::sqrt(std::max(0.0, *std::max_element(squares.begin(), squares.end())));
  };
  scaleRows(x, mapped(diagonal, [](double entry) { return entry > 0 ? 1 / std::sqrt(entry) : 0; }));
  for (int step = 0; step < steps; ++step) {
    scaleRows(x, diagonal);
    advance();
  }
  std::vector<double> growth = columnDots(x, x, diagonal.data());
  plain.comm.sum(growth);
  scales.massGrowth = std::clamp(*std::max_element(growth.begin(), growth.end()), 1.0, 1 / epsilon);
  for (int step = 0; step < steps; ++step) {
    x = plain.times(stiffnessOnly, x);
    scales.largestValue = advance();
  }
}

}  // namespace

LoadPencil::LoadPencil(const SplitPencil& plain, int constraints) : plain_(plain), constraints_(constraints) {
  comm = plain.comm;
  size = 2 * plain.size;
  copies = plain.copies;
  indefiniteMass = true;
  // Rows of G that should be zero may hold what cancellation left. So only the smallest ratio is believed, and the walk
  // to the end of the spectrum starts near it, before rounding in G could have made load factors.
  constexpr double oneMaterial = 30;
  scales.smallestRatio = 1 / plain.scales.largestRatio;
  scales.typicalRatio = std::min(1 / plain.scales.typicalRatio, oneMaterial * scales.smallestRatio);
  scales.largestRatio = scales.typicalRatio;
  beyondRatios *= std::min(1 / plain.scales.smallestRatio / scales.largestRatio, 1 / square(epsilon));
}

void LoadPencil::apply(const Mix& mix, const View& x, const View& y) const {
  plain_.apply({mix.absolute ? mix.mass : -mix.mass, mix.stiffness, mix.absolute}, x, y);
}

Pencil::Attempt LoadPencil::tryFactor(double shift) const {
  const double load = std::copysign(std::max(std::abs(shift), negligibleLoad * scales.smallestRatio), shift);
  const auto [factor, needsPivoting, clearance] = plain_.tryFactor(-1 / load);
  if (!factor) return {nullptr, needsPivoting, std::min(clearance * square(load), std::abs(load))};
  const auto result = std::make_shared<LoadFactor>(factor);
  result->inertia = inverted(factor->inertia, -placeOffset(load));
  result->inertia.shift = load;
  return {result};
}

Checkpoint LoadPencil::plainCount(const Checkpoint& count) const {
  return inverted(count, placeOffset(count.shift));
}

Scales checkStiffness(const SplitPencil& plain, int constraints) {
  const Pencil::Attempt attempt = plain.tryFactor(-plain.scales.largestRatio / negligibleLoad);
  if (attempt.needsPivoting && constraints > 0) throw UnstableDecomposition();
  if (!attempt.factor) {
    throw InputError(text("K is not positive definite: it is singular to rounding, or indefinite.", stiffnessAdvice));
  }
  if (const long long negatives = (attempt.factor->inertia.below - constraints) / plain.copies; negatives != 0) {
    throw InputError(text("K is not positive definite: it has ", negatives, " negative eigenvalue",
                          negatives == 1 ? "." : "s.", stiffnessAdvice));
  }
  Scales scales = plain.scales;
  scales.massDefinite = constraints == 0;
  measureExtremes(plain, *attempt.factor, scales);
  return scales;
}

}  // namespace RFDDES
