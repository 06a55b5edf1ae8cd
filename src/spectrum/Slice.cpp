#include "spectrum/Slice.hpp"

#include <algorithm>

#include "projection/ModeSearch.hpp"
#include "spectrum/Planning.hpp"

namespace RFDDES {
namespace {

FirstPass shiftInvert(const Task& task) {
  FirstPass pass{{{}, Panels(task.pencil.rows())}, nullptr};
  pass.factor = task.monitor.phase("RFDDES::ShiftInvert::lanczos", [&] {
    return searchModes(task.pencil, task.window, task.accuracy, fullSliceSize(task.pencil), pass.modes, task.random,
                       task.monitor);
  });
  return pass;
}

FirstPass firstPass(Method method, const Task& task, std::unique_ptr<RfDdes>& rfDdes) {
  switch (method) {
    case Method::rfDdes:
      if (!rfDdes) rfDdes = std::make_unique<RfDdes>();
      return rfDdes->run(task);
    default:
      return shiftInvert(task);
  }
}

/// Lists the pairs in the closed interval, or within rounding of it.
std::vector<int> inInterval(const Pencil& pencil, const Modes& modes, const Request& request) {
  std::vector<int> inside;
  std::vector<int> outside;
  const auto excess = [&](int j) { return std::max(request.lower - modes.values[j], modes.values[j] - request.upper); };
  for (int j = 0; j < modes.size(); ++j) (excess(j) <= 0 ? inside : outside).push_back(j);
  const std::vector<double> bounds = roundingBounds(pencil, modes, outside);
  for (int k = 0; k < length(outside); ++k) {
    if (excess(outside[k]) <= bounds[k]) inside.push_back(outside[k]);
  }
  std::sort(inside.begin(), inside.end());
  std::stable_sort(inside.begin(), inside.end(), [&](int a, int b) { return modes.values[a] < modes.values[b]; });
  return inside;
}

}  // namespace

Slice solveSlice(Problem& problem, const Window& window, const Request& request, const Accuracy& accuracy,
                 const Settings& settings, bool keepsWork, Monitor& monitor) {
  Accuracy demanded = accuracy;
  demanded.edges = {window.lower.shift, window.upper.shift, request.lower, request.upper};
  Refined refined = problem.withPivotingIfNeeded(monitor, [&] {
    const SplitPencil& pencil = problem.pencil();
    Random random(settings.seed, pencil.comm.rank());
    const Task task{pencil, window, demanded, settings, problem.input().valueUnit, random, monitor};
    const Method method = chooseMethod(pencil, window.count(), settings);
    monitor.report().method = nameOf(method);
    std::unique_ptr<RfDdes> passing;
    FirstPass pass = firstPass(method, task, keepsWork ? problem.memory().rfDdes : passing);
    passing.reset();
    return monitor.phase("RFDDES::Refinement", [&] {
      return settings.refine ? refine(pencil, window, demanded, std::move(pass), random, monitor)
                             : inspect(pencil, window, demanded, std::move(pass));
    });
  });

  Slice slice;
  slice.wanted = inInterval(problem.pencil(), refined.modes, request);
  slice.certified = window.count() - (refined.modes.size() - length(slice.wanted));
  slice.modes = std::move(refined.modes);
  slice.qualities = std::move(refined.qualities);
  slice.orthogonality = refined.orthogonality;
  slice.iterations = 1 + refined.steps;
  slice.failure = std::move(refined.failure);
  slice.toInput = &problem.pencil().decomposition.toInput;
  return slice;
}

}  // namespace RFDDES
