#include "setup/StiffnessCheck.hpp"

#include <algorithm>
#include <cmath>

#include "counting/LoadCounter.hpp"
#include "kernels/Random.hpp"

namespace RFDDES {
namespace {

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
    std::vector<double> squares = globalDots(plain.comm, x, plain.times(massOnly, x));
    scaleColumns(x, mapped(squares, [](double squared) { return squared > 0 ? 1 / std::sqrt(squared) : 0; }));
    return std::sqrt(std::max(0.0, *std::max_element(squares.begin(), squares.end())));
  };
  scaleRows(x, mapped(diagonal, [](double entry) { return entry > 0 ? 1 / std::sqrt(entry) : 0; }));
  for (int step = 0; step < steps; ++step) {
    scaleRows(x, diagonal);
    advance();
  }
  std::vector<double> growth = globalDots(plain.comm, x, x, diagonal.data());
  scales.massGrowth = std::clamp(*std::max_element(growth.begin(), growth.end()), 1.0, 1 / epsilon);
  for (int step = 0; step < steps; ++step) {
    x = plain.times(stiffnessOnly, x);
    scales.largestValue = advance();
  }
}

}  // namespace

std::optional<std::string> checkStiffness(SplitPencil& plain, const Form& form) {
  // The lowest modes of a slender model are nearly null vectors of K: for 5,000 beam elements, to 15 epsilon.
  Scales& scales = plain.scales;
  scales.leastDistance = 3 * epsilon;
  const Pencil::Attempt attempt = plain.tryFactor(-scales.largestRatio / negligibleLoad);
  if (attempt.needsPivoting && form.multipliers > 0) throw UnstableDecomposition();
  if (!attempt.result) return "it is singular to rounding, or indefinite";
  if (const long long negatives = (attempt.result->inertia.below - form.multipliers) / form.copies(); negatives != 0) {
    return text("it has ", negatives, " negative eigenvalue", negatives == 1 ? "" : "s");
  }
  scales.massDefinite = form.multipliers + form.held == 0;
  measureExtremes(plain, *attempt.result, scales);
  // No load between 0 and the first factor takes the matrix further from a singular one than K is.
  constexpr double withinReach = 30;
  scales.leastDistance = std::clamp(1 / (withinReach * scales.massGrowth), epsilon, Scales().leastDistance);
  return std::nullopt;
}

}  // namespace RFDDES
