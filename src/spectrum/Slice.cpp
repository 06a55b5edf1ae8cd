#include "spectrum/Slice.hpp"

#include <algorithm>

#include "method/Amls.hpp"
#include "method/RfKrylov.hpp"
#include "projection/ModeSearch.hpp"
#include "spectrum/LocalSolve.hpp"
#include "spectrum/Planning.hpp"

namespace RFDDES {
namespace {

FirstPass shiftInvert(const Task& task) {
  FirstPass pass{{{}, Panels(task.pencil.rows())}, nullptr};
  pass.factor = task.monitor.phase("RFDDES::ShiftInvert::lanczos", [&] {
    return searchModes(task.pencil, task.window, task.accuracy, pass.modes, task.random, task.monitor);
  });
  return pass;
}

FirstPass firstPass(Method method, const Task& task, std::unique_ptr<RfDdes>& rfDdes) {
  switch (method) {
    case Method::rfDdes:
      if (!rfDdes) rfDdes = std::make_unique<RfDdes>();
      return rfDdes->run(task);
    case Method::rfKrylov:
      return rfKrylov(task);
    case Method::amls:
      return amls(task);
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
  return modes.ascending(std::move(inside));
}

/// Unrefined values may be too far off to tell which are inside, so they are picked by their place in the window.
void pickByInertia(const Pencil& pencil, const Window& window, const Request& request, Slice& slice) {
  const Window exact = exactWindow(pencil, std::clamp(request.lower, window.lower.shift, window.upper.shift),
                                   std::clamp(request.upper, window.lower.shift, window.upper.shift));
  const std::vector<int> all = slice.modes.ascending(sequence(slice.modes.size()));
  const auto place = [&](const Checkpoint& end) {
    return all.begin() + std::clamp<long long>(end.below - window.lower.below, 0, length(all));
  };
  slice.certified = std::max(0LL, exact.count());
  if (slice.certified > 0) slice.wanted.assign(place(exact.lower), place(exact.upper));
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

void Slice::keepSelected(const Window& window, const Selection& selection) {
  const std::vector<int> all = std::exchange(wanted, {});
  certified = 0;
  for (long long k = 0; k < window.count(); ++k) {
    if (!selection.wants(window.lower.below + k)) continue;
    ++certified;
    if (k < length(all)) wanted.push_back(all[k]);
  }
}

Slice solveSlice(Problem& problem, const Window& window, const Request& request, const Accuracy& accuracy,
                 const Settings& settings, bool keepsWork, Monitor& monitor) {
  Accuracy demanded = accuracy;
  demanded.edges = {window.lower.shift, window.upper.shift, request.lower, request.upper};
  Refined refined = problem.withPivotingIfNeeded(monitor, [&] {
    const SplitPencil& pencil = problem.pencil();
    Random random(settings.seed, pencil.comm.rank());
    const auto local = [&](const Subdomain& subdomain, double value, int count) {
      return localEigenvectors(subdomain, value, count, settings, monitor);
    };
    const Task task{problem.input(), pencil, window, demanded, settings, random, monitor, local};
    const Method method = chooseMethod(pencil, window.count(), settings);
    monitor.report().method = nameOf(method);
    if (method == Method::shiftInvert) window.takeLowerFactor();
    std::unique_ptr<RfDdes> passing;
    FirstPass pass = firstPass(method, task, keepsWork ? problem.memory().rfDdes : passing);
    passing.reset();
    return monitor.phase("RFDDES::Refinement", [&] {
      return settings.refine ? refine(pencil, window, demanded, std::move(pass), random, monitor)
                             : inspect(pencil, window, demanded, std::move(pass));
    });
  });

  Slice slice;
  slice.modes = std::move(refined.modes);
  if (settings.refine) {
    slice.wanted = inInterval(problem.pencil(), slice.modes, request);
    slice.certified = window.count() - (slice.modes.size() - length(slice.wanted));
  } else {
    pickByInertia(problem.pencil(), window, request, slice);
  }
  slice.qualities = std::move(refined.qualities);
  slice.orthogonality = refined.orthogonality;
  slice.iterations = 1 + refined.steps;
  slice.failure = std::move(refined.failure);
  slice.toInput = &problem.pencil().decomposition.toInput;
  return slice;
}

}  // namespace RFDDES
