#include "counting/LoadPencil.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/Random.hpp"

namespace RFDDES {
namespace {

/// Of the smallest ratio. No K that can be told from a singular one feels a load this small.
constexpr double negligibleLoad = 1e-24;

/// Turns a count at lambda into that at nu = -1 / lambda, or back.
Inertia inverted(Inertia count, long long indexOffset) {
  const double nearest = count.shift + count.nearest;
  count.shift = -1 / count.shift;
  count.nearest = nearest * count.shift < 0 ? -1 / nearest - count.shift : infinity;
  count.below += indexOffset;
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
  const std::vector<double> unknowns = mapped(diagonal, [](double entry) { return entry > 0 ? 1.0 : 0.0; });
  // Solves under the constraints, scales to x' M x = 1, and returns the largest length that it has taken away.
  const auto advance = [&] {
    scaleRows(x, unknowns);
    factor.solve(x);
    scaleRows(x, unknowns);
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

LoadPencil::LoadPencil(const SplitPencil& plain, const Form& form) : plain_(plain), form_(form) {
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
  result->inertia = inverted(factor->inertia, -indexOffset(load));
  result->inertia.shift = load;
  return {result};
}

std::optional<long long> LoadPencil::countWithLeeway(double shift, double side) const {
  const std::optional<long long> below = shift != 0 ? plain_.countWithLeeway(-1 / shift, side) : std::nullopt;
  return below ? std::optional(*below - indexOffset(shift)) : std::nullopt;
}

std::optional<long long> LoadPencil::countAtInfinity(double side) const {
  const auto factor = plain_.tryFactor(0).factor;
  return factor ? std::optional(factor->inertia.below - indexOffset(side)) : std::nullopt;
}

Inertia LoadPencil::plainCount(const Inertia& count) const {
  return inverted(count, indexOffset(count.shift));
}

std::optional<std::string> checkStiffness(SplitPencil& plain, const Form& form) {
  // The lowest modes of a slender model are nearly null vectors of K: for 5,000 beam elements, to 15 epsilon.
  Scales& scales = plain.scales;
  scales.leastDistance = 3 * epsilon;
  const Pencil::Attempt attempt = plain.tryFactor(-scales.largestRatio / negligibleLoad);
  if (attempt.needsPivoting && form.multipliers > 0) throw UnstableDecomposition();
  if (!attempt.factor) return "it is singular to rounding, or indefinite";
  if (const long long negatives = (attempt.factor->inertia.below - form.multipliers) / plain.copies; negatives != 0) {
    return text("it has ", negatives, " negative eigenvalue", negatives == 1 ? "" : "s");
  }
  scales.massDefinite = form.multipliers + form.held == 0;
  measureExtremes(plain, *attempt.factor, scales);
  // No load between 0 and the first factor takes the matrix further from a singular one than K is.
  constexpr double withinReach = 30;
  scales.leastDistance = std::clamp(1 / (withinReach * scales.massGrowth), epsilon, Scales().leastDistance);
  return std::nullopt;
}

}  // namespace RFDDES
