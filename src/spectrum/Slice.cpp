#include "spectrum/Slice.hpp"

#include <algorithm>

#include "method/Amls.hpp"
#include "method/PrintedRfDdes.hpp"
#include "method/RfDdes.hpp"
#include "method/RfKrylov.hpp"
#include "method/SampledRfDdes.hpp"
#include "method/ShiftInvert.hpp"
#include "spectrum/LocalSolve.hpp"
#include "spectrum/Planning.hpp"

namespace RFDDES {
namespace {

FirstPass firstPass(const Choice& choice, const Task& task, std::unique_ptr<RfDdesStages>& stages) {
  switch (choice.method) {
    case Method::rfDdes:
      if (choice.sampling != Sampling::none) return sampledRfDdes(task, choice.sampling);
      if (!stages) stages = std::make_unique<RfDdesStages>();
      if (const auto& order = task.settings.expansionOrder) return printedRfDdes(task, *order, *stages);
      return rfDdes(task, *stages);
    case Method::rfKrylov:
      return rfKrylov(task);
    case Method::amls:
      return amls(task);
    default:
      return shiftInvert(task);
  }
}

}  // namespace

void Slice::moveToInput(int rows) {
  if (toInput == nullptr) return;
  for (Dense& block : std::exchange(modes.vectors, Panels(rows)).release()) {
    Dense moved(rows, block.columns);
    toInput->fetch(block, moved);
    block = Dense();
    modes.vectors.append(std::move(moved));
  }
  toInput = nullptr;
}

void Slice::keepSelected(const Range& positions, const Selection& selection) {
  const std::vector<int> all = std::exchange(wanted, {});
  certified = 0;
  for (long long k = 0; k < positions[1] - positions[0]; ++k) {
    if (!selection.wants(positions[0] + k)) continue;
    ++certified;
    if (k < length(all)) wanted.push_back(all[k]);
  }
}

Slice solveSlice(Problem& problem, CountedSubinterval subinterval, const Accuracy& accuracy, const Settings& settings,
                 bool keepsWork, Monitor& monitor) {
  Accuracy demanded = accuracy;
  demanded.edges = {subinterval.lower.shift, subinterval.upper.shift};
  // No solve can tell the vectors of a cluster from the others in it, nor does orthogonality depend on that.
  if (!subinterval.isWhole()) demanded.vectorError = infinity;
  Refined refined = problem.withPivotingIfNeeded(monitor, [&] {
    const SplitPencil& pencil = problem.pencil();
    Random random(settings.seed, pencil.comm.rank());
    const auto local = [&](const Subdomain& subdomain, double value, int count) {
      return localEigenvectors(subdomain, pencil.scales, value, count, settings);
    };
    auto lowerFactor = std::move(subinterval.lowerFactor);  // It must not outlive this decomposition.
    const Task task{problem.input(), pencil, subinterval, demanded, settings, random, monitor, lowerFactor, local};
    const Choice choice = chooseMethod(pencil, subinterval, demanded, settings, monitor);
    monitor.report().method = nameOf(choice.method);
    std::unique_ptr<RfDdesStages> passing;
    FirstPass pass = firstPass(choice, task, keepsWork ? problem.memory().rfDdes : passing);
    passing.reset();
    lowerFactor.reset();
    return monitor.phase("RFDDES::Refinement", [&] {
      return settings.refine ? refine(pencil, subinterval, demanded, std::move(pass), random, monitor)
                             : inspect(pencil, subinterval, demanded, std::move(pass));
    });
  });

  Slice slice;
  slice.modes = std::move(refined.modes);
  slice.wanted = slice.modes.ascending(sequence(slice.modes.size()));
  slice.qualities = std::move(refined.qualities);
  slice.orthogonality = refined.orthogonality;
  slice.iterations = 1 + refined.steps;
  slice.failure = std::move(refined.failure);
  slice.toInput = &problem.pencil().decomposition.toInput;
  return slice;
}

}  // namespace RFDDES
