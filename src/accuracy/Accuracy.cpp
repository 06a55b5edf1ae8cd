#include "accuracy/Accuracy.hpp"

#include <cmath>

namespace RFDDES {
namespace {

/// Of the promised relative error, the bound gets this share. The rest covers a rounding that was only estimated.
constexpr double boundShare = 0.8;
/// Of the promised backward error. The rest covers the rounding of whoever checks it.
constexpr double backwardShare = 0.9;
/// The error formula is of second order in z. At this size the third order is a tenth of it.
constexpr double mostDrift = 0.1;

}  // namespace

double Accuracy::distanceToEdges(double value) const {
  double distance = infinity;
  for (const double edge : edges) distance = std::min(distance, std::abs(value - edge));
  return distance;
}

bool Accuracy::roundingMatters(double value, double rounding) const {
  return 2 * rounding > (1 - boundShare) * promisedError() * std::abs(value);
}

double Accuracy::allowedError(double value, double rounding) const {
  return std::min(relativeError() * std::abs(value), distanceToEdges(value) / 4) + rounding;
}

double Accuracy::allowedBound(double value, double rounding) const {
  return std::min(boundShare * promisedError() * std::abs(value), distanceToEdges(value) / 2) + 2 * rounding;
}

double Accuracy::shortfall(double value, const Quality& quality) const {
  return std::max({quality.backwardError / (backwardShare * backwardError),
                   std::sqrt(quality.error / allowedError(value, quality.rounding)),
                   std::sqrt(quality.bound / allowedBound(value, quality.rounding)),
                   quality.vectorError / std::max(vectorError, quality.vectorNoise), quality.drift / mostDrift,
                   quality.orthogonality / allowedOverlap()});
}

double Accuracy::residualShortfall(double value, const Quality& quality, const Scales& scales) const {
  constexpr double finest = 1e-14;  // A backward error stops at some tens of epsilon.
  constexpr double share = 0.5;     // The rest is for joining slices.
  const double aim = residualAim(value, scales.stiffnessNorm / scales.massNorm);
  return aim >= finest ? quality.backwardError / (share * aim) : 0;
}

Accuracy Accuracy::forSlices(bool apart) const {
  // Joining adds to each residual, and vectors that never meet overlap by the sum of their errors, which are estimates.
  Accuracy result = withTolerance(backwardError / 2);
  if (apart) result.vectorError = orthogonality() / 10;
  return result;
}

Accuracy Accuracy::stricter() const {
  constexpr double easilyReached = 1e-11;
  return withTolerance(std::min(backwardError, std::max(backwardError / 1000, easilyReached)));
}

SearchGoal Accuracy::searchGoal(const Scales& scales, double ratio) const {
  // Lanczos knows its residuals in the norm of M^-1 only, and a pair that fails costs a step of refinement. So it aims
  // at a fraction of each allowance.
  SearchGoal goal;
  goal.valueError = [*this, scales, ratio](double value) {
    return allowedError(value, rounding(std::abs(value) + ratio, scales)) / 3;
  };
  const double norm = scales.stiffnessNorm / scales.massNorm;
  // A value far beyond the norms, as in buckling, has a vector that is long for its mass: |x|^2 >= |value| / |A|.
  goal.residual = [*this, norm](double value) {
    // Beyond this, what is left of a residual comes from rounding in the solves, which only a correction removes.
    constexpr double finest = 1e-12;
    const double aim = residualAim(value, norm);
    const double tolerance = relativeResidual > 0 ? std::min(backwardError, std::max(aim, finest)) : backwardError;
    return tolerance / 5 * (std::abs(value) + norm) * std::sqrt(std::max(1.0, std::abs(value) / norm));
  };
  // The last application of the operator changes X' M X by the square of the angle.
  goal.angle = std::min(std::sqrt(orthogonality()) / 20, vectorError / 10);
  goal.overlap = orthogonality() / 20;  // Of each Lanczos block; a Ritz vector sums over a few dozen.
  return goal;
}

const char* Accuracy::againstSingle(const Scales& scales, std::optional<double> radius) const {
  // A promoted vector is left with errors of about 3e-7 along eigenvectors that are a radius away.
  constexpr double leftOver = 1e-6;
  constexpr double finest = 1e-9;   // Values are then right to the square of that, with room for close neighbours.
  constexpr double widest = 1e12;   // Ratios and masses within it keep every product far from underflow.
  constexpr double stiffest = 1e9;  // A rounded solve has a relative error of 1e-7 times the root of this.
  if (scales.massFloor == 0) return "M is not safely definite";
  if (backwardError < finest || vectorError < leftOver) return "too many digits are wanted";
  if (scales.largestRatio > widest * scales.smallestRatio || scales.massRange > widest) {
    return "the rows differ too much in size";
  }
  if (!radius) return nullptr;
  if (scales.largestRatio > stiffest * *radius) return "the model is too stiff for its lowest modes";
  const double norm = scales.stiffnessNorm / scales.massNorm;
  return leftOver * *radius > backwardError * norm ? "the interval is too wide for the tolerance" : nullptr;
}

ExpansionGoal Accuracy::expansionGoal(const Scales& scales, int subdomains, ExpansionGoal goal) const {
  // Errors add up over the subdomains and their open directions. A larger basis is much cheaper than a step of
  // refinement, but only down to the tolerance where rounding in the Gram matrices begins to count.
  constexpr double finest = 1e-10;
  const double share = 0.8 / subdomains;
  const Accuracy aim{std::max(backwardError, finest), {}};
  goal.energy = share * aim.relativeError() * goal.reach();
  // The last step of inverse iteration leaves the residual (lambda - sigma) M times the error.
  const double norm = scales.stiffnessNorm / scales.massNorm + std::min(std::abs(goal.lower), std::abs(goal.upper));
  // That step also changes X' M X, by the square of the error.
  goal.length =
      std::sqrt(share) * std::min(aim.backwardError * norm / goal.reach(), std::sqrt(aim.orthogonality()) / 5);
  return goal;
}

ReductionGoal Accuracy::reductionGoal(double nearness, double softness) const {
  // These leave the worst pair of a shell, a plate or a casting at about half of each allowance.
  constexpr double energyShare = 0.26;
  constexpr double residualShare = 0.4;
  constexpr double massShare = 0.03;
  return {std::min(energyShare * relativeError() * nearness, square(residualShare * backwardError) / softness),
          massShare * orthogonality()};
}

SearchGoal Accuracy::reciprocalGoal() const {
  // Its vectors are orthogonal in the energy, and a residual is what they lack of being so in the mass.
  SearchGoal goal;
  goal.valueError = goal.residual = [share = orthogonality() / 10](double value) { return share * std::abs(value); };
  goal.angle = infinity;
  goal.overlap = orthogonality() / 20;
  return goal;
}

double Accuracy::filterResidual(const Scales& scales, double radius) const {
  // The error of a vector lies along eigenvectors about one radius away.
  const double norm = scales.stiffnessNorm / scales.massNorm / radius;
  return std::min(std::sqrt(relativeError()) / 100, backwardError * norm / 10);
}

double backwardError(const Scales& scales, double value, double squaredResidual, double squaredLength) {
  if (squaredResidual == 0) return 0;
  return std::sqrt(squaredResidual / squaredLength) / (scales.stiffnessNorm + std::abs(value) * scales.massNorm);
}

}  // namespace RFDDES
