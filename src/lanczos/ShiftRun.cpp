#include "lanczos/ShiftRun.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lanczos/BlockLanczos.hpp"
#include "lanczos/Promotion.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// A Ritz pair in terms of the pencil.
struct Candidate {
  int index;
  double value;
  double residual;  ///< Bounds the error in the value, in exact arithmetic.
  double noise;     ///< What rounding adds to that, because of the eigenvalues nearer to the shift.
  double angle;     ///< The relative residual for the operator.
};

struct Status {
  std::vector<Candidate> accepted;
  long long present = 0;    ///< Ritz values in the segment.
  long long unsettled = 0;  ///< Those of them that more steps would improve.
  double worst = 1;         ///< By what factor their residuals must still fall.
};

class StatusTest {
 public:
  StatusTest(double shift, const Segment& segment, const Subinterval& subinterval, const SearchGoal& goal)
      : shift_(shift),
        radius_(std::max(std::abs(segment.upper - shift), std::abs(segment.lower - shift))),
        segment_(segment),
        subinterval_(subinterval),
        goal_(goal) {}

  [[nodiscard]] double radius() const { return radius_; }
  /// Pairs are accepted up to `reach` radii from the shift; those found before are deflated a little further.
  [[nodiscard]] bool deflates(double value) const { return std::abs(value - shift_) < furthest * radius_; }

  [[nodiscard]] Status operator()(const RitzPairs& ritz) const {
    const std::vector<Candidate> list = candidates(ritz);
    Status status;
    for (const Candidate& candidate : list) status.present += inSegment(candidate) ? 1 : 0;
    // With all of the segment's pairs at hand, the others are beyond its ends, and errors go as the residual squared.
    const auto allConverge = [&](bool complete) {
      status = {{}, status.present};
      for (std::size_t k = 0; k < list.size(); ++k) weigh(list, k, complete, status);
      return status.unsettled == 0;
    };
    if (status.present < segment_.missing || !allConverge(true)) {
      const double worst = status.present < segment_.missing ? infinity : status.worst;
      allConverge(false);
      status.worst = worst;
    }
    return status;
  }

 private:
  static constexpr double reach = 1.3;  ///< Further out, no pair has converged when the segment has.
  static constexpr double furthest = 1.05 * reach;
  static constexpr double rough = 1e-3;  ///< A larger angle is no matter of rounding, so more steps will help.

  [[nodiscard]] bool inSegment(const Candidate& candidate) const {
    return candidate.value > segment_.lower && candidate.value < segment_.upper;
  }

  [[nodiscard]] std::vector<Candidate> candidates(const RitzPairs& ritz) const {
    std::vector<Candidate> list;
    for (int j = 0; j < length(ritz.values); ++j) {
      const double magnitude = std::abs(ritz.values[j]);
      if (magnitude * reach <= 1 || !subinterval_.contains(shift_ + radius_ / ritz.values[j])) continue;
      const double distance = radius_ / magnitude;
      const double amplification = std::max(-ritz.values.front(), ritz.values.back()) / magnitude;
      const double angle = ritz.residuals[j] / magnitude;
      list.push_back(
          {j, shift_ + radius_ / ritz.values[j], angle * distance, epsilon * amplification * distance, angle});
    }
    std::sort(list.begin(), list.end(), [](const Candidate& a, const Candidate& b) { return a.value < b.value; });
    return list;
  }

  void weigh(const std::vector<Candidate>& list, std::size_t k, bool complete, Status& status) const {
    const Candidate& candidate = list[k];
    const double error = goal_.valueError(candidate.value);
    const double backward = goal_.residual(candidate.value);
    const auto allowedResidual = [&](double gap) {
      return std::min(backward, std::sqrt(error * std::max(error, gap)));
    };

    const bool isolated = complete && inSegment(candidate);
    const double edgeGap = std::min(candidate.value - segment_.lower, segment_.upper - candidate.value);
    const double angle = goal_.angle;
    const double excess =
        std::max(candidate.residual / allowedResidual(isolated ? edgeGap : 0), candidate.angle / angle);

    double neighbourGap = isolated ? edgeGap : 0;
    if (k > 0) neighbourGap = std::min(neighbourGap, candidate.value - list[k - 1].value);
    if (k + 1 < list.size()) neighbourGap = std::min(neighbourGap, list[k + 1].value - candidate.value);
    const bool clean = candidate.noise <= allowedResidual(neighbourGap) &&
                       candidate.noise <= angle * std::abs(candidate.value - shift_);

    if (excess <= 1 && clean) status.accepted.push_back(candidate);
    if (inSegment(candidate) && excess > 1 && (clean || candidate.angle > rough)) {
      ++status.unsettled;
      status.worst = std::max(status.worst, excess);
    }
  }

  double shift_;
  double radius_;
  Segment segment_;
  const Subinterval& subinterval_;
  const SearchGoal& goal_;
};

bool fillsBlock(const std::vector<Candidate>& accepted, int blockSize, double radius) {
  constexpr double copies = 1e-4;  // Of the radius. Lanczos sees values this close as one.
  for (int k = blockSize - 1; k < length(accepted); ++k) {
    if (accepted[k].value - accepted[k - blockSize + 1].value < copies * radius) return true;
  }
  return false;
}

/// Each look at the Ritz pairs costs a dense eigenproblem, so the next is put where convergence is expected.
int stepsToNextLook(double worst, double previousWorst, int previousSteps, int stepsSoFar, double sharePresent) {
  constexpr double usualRate = 1.7;   // The logarithm of the gain per step.
  constexpr double nearlyAll = 0.97;  // Then only the pairs at the ends have yet to come in.
  if (!std::isfinite(worst)) return std::max(2, stepsSoFar / (sharePresent > nearlyAll ? 10 : 4));
  const double measured = std::isfinite(previousWorst) ? std::log(previousWorst / worst) / previousSteps : usualRate;
  const double steps = std::log(worst) / std::max(measured, usualRate / 3);
  return std::clamp(static_cast<int>(std::ceil(steps)), 1, std::max(2, stepsSoFar / 3));
}

/// Runs to the end, and returns the Ritz pairs that are accepted.
template <class T>
RunResult converge(BlockLanczos<T> lanczos, const Pencil& pencil, const ShiftedFactor& factor, const StatusTest& test,
                   const Segment& segment, RunPlan& plan) {
  const int blockSize = std::exchange(plan.start, {}).columns;
  const int mostVectors = plan.mostVectors;
  RitzPairs ritz;
  Status status{{}, -1, 0, infinity};
  int steps = (plan.expectedVectors + blockSize / 2) / blockSize;
  for (bool done = false; !done;) {
    for (int k = 0; k < steps && lanczos.canGrow() && lanczos.size() < mostVectors; ++k) lanczos.step();
    ritz = lanczos.ritzPairs();
    const Status previous = std::exchange(status, test(ritz));
    const bool nothingComing = status.present >= segment.missing || status.present == previous.present ||
                               fillsBlock(status.accepted, blockSize, test.radius());
    done = (status.unsettled == 0 && nothingComing) || !lanczos.canGrow() || lanczos.size() >= mostVectors;
    steps = stepsToNextLook(status.worst, previous.worst, steps, lanczos.size() / blockSize,
                            static_cast<double>(status.present) / static_cast<double>(segment.missing));
  }

  RunResult result{{}, lanczos.size(), fillsBlock(status.accepted, blockSize, test.radius())};
  std::vector<int> listed;
  for (const Candidate& candidate : status.accepted) {
    listed.push_back(candidate.index);
    result.modes.values.push_back(candidate.value);
  }
  PanelsOf<T> vectors = std::move(lanczos).vectors(ritz, listed);
  if constexpr (!isSingle<T>) {
    result.modes.vectors = std::move(vectors);
  } else {
    result.modes = promoted(pencil, factor, result.modes.values, std::move(vectors));
  }
  return result;
}

/// The pairs that a run could find again.
template <class T>
std::vector<BlockOf<T>> toDeflate(const Modes& found, const StatusTest& test) {
  std::vector<BlockOf<T>> deflated;
  auto value = found.values.begin();
  for (const Block& block : found.vectors.blocks()) {
    value += block.columns;
    if (std::none_of(value - block.columns, value, [&](double v) { return test.deflates(v); })) continue;
    if constexpr (isSingle<T>) {
      deflated.emplace_back(as<T>(block.read()), found.vectors.store());
    } else {
      deflated.push_back(block);
    }
  }
  return deflated;
}

/// As SearchGoal::overlap. Rayleigh-Ritz follows a run in single precision.
constexpr double singleOverlap = 1e-8;

}  // namespace

RunResult runAtShift(const Pencil& pencil, const ShiftedFactor& factor, const Segment& segment,
                     const Subinterval& subinterval, const SearchGoal& goal, const Modes& found, RunPlan plan) {
  const StatusTest test(factor.inertia.shift, segment, subinterval, goal);
  const auto invert = [&](const auto& x) {
    factor.solve(x);
    scale(x, test.radius());
  };
  const auto run = [&](auto lanczos) { return converge(std::move(lanczos), pencil, factor, test, segment, plan); };
  RunResult result =
      factor.isRounded
          ? run(BlockLanczos<float>(pencil, invert, toDeflate<float>(found, test), as<float>(plan.start),
                                    singleOverlap))
          : run(BlockLanczos<double>(pencil, invert, toDeflate<double>(found, test), plan.start, goal.overlap));

  // The basis leaves gaps in the heap that are too narrow for the work of measuring.
  constexpr double largeBasis = 64 << 20;
  if (sizeof(double) * static_cast<double>(pencil.rows()) * result.lanczosVectors > largeBasis) returnFreePages();

  // What the recurrence left in the null space of M may be of any size. In the row of a penalty it is about epsilon,
  // but the square of that times the penalty is an error of the eigenvalue. One more solve removes both.
  const double magnitude = std::abs(factor.inertia.shift) + pencil.scales.smallestRatio;
  constexpr double penalty = 1e-4 / epsilon;  // With errors of 100 epsilon, it gives a value an error of epsilon.
  // A run in single precision has had that solve.
  const bool purifies =
      !factor.isRounded && (!pencil.scales.massDefinite || pencil.scales.largestRatio > penalty * magnitude);
  if (!purifies && found.size() == 0) return result;
  const Metric metric = pencil.metric();
  const std::vector<Block>& earlier = found.vectors.blocks();
  const auto lists = overlapping(metric, earlier, result.modes.vectors.blocks(), purifies ? 0 : 2 * goal.overlap);
  auto list = lists.begin();
  std::vector<bool> massless;
  for (Block& stored : result.modes.vectors.release()) {
    Dense block = std::move(stored).take();
    if (purifies) {
      block = metric.times(block);
      invert(block);
    }
    const Dense removed = projectOut(metric, {picked(earlier, *list++), {}}, block);
    std::vector<double> factors = forEachNumber(pencil.field, columnDots(removed, removed));
    for (double& entry : factors) entry = 1 - entry;
    if (purifies) factors = globalDots(pencil.comm, block, metric.times(block));
    for (double& entry : factors) {
      massless.push_back(!(entry > 0));
      entry = massless.back() ? 0 : 1 / std::sqrt(entry);
    }
    scaleColumns(block, factors);
    result.modes.vectors.append(std::move(block));
  }
  // A mass that is only rounding may be negative, and its vector cannot be normalised.
  if (std::count(massless.begin(), massless.end(), true) > 0) result.modes.extract(massless);
  return result;
}

}  // namespace RFDDES
