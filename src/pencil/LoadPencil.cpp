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

/// Collective. The largest x' diag(M) x over x' M x, by inverse iteration with a factor of a multiple of M.
double growthOf(const SplitPencil& plain, const ShiftedFactor& factor) {
  constexpr int steps = 3;
  const std::vector<double>& diagonal = plain.decomposition.rowScales.mass;
  const Dense x = Random(3, plain.comm.rank()).block(plain.rows(), 1);
  scaleRows(x, mapped(diagonal, [](double entry) { return entry > 0 ? 1 / std::sqrt(entry) : 0; }));
  for (int step = 0; step < steps; ++step) {
    scaleRows(x, diagonal);
    factor.solve(x);
    const double squared = plain.comm.sum(columnDots(x, x, diagonal.data())[0]);
    if (!(squared > 0)) return 1;  // The constraints leave no vector.
    scale(x, 1 / std::sqrt(squared));
  }
  return std::clamp(1 / plain.comm.sum(columnDots(x, plain.times(massOnly, x))[0]), 1.0, 1 / epsilon);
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
  scales.massGrowth = growthOf(plain, *attempt.factor);
  return scales;
}

}  // namespace RFDDES
