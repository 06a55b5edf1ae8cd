#include "spectrum/Slice.hpp"

#include <algorithm>

#include "accuracy/Refinement.hpp"
#include "lanczos/ModeSearch.hpp"
#include "method/Amls.hpp"
#include "method/Choice.hpp"
#include "method/Halving.hpp"
#include "method/PrintedRfDdes.hpp"
#include "method/RfDdes.hpp"
#include "method/RfKrylov.hpp"
#include "method/SampledRfDdes.hpp"
#include "tuning/SingleRuns.hpp"

namespace RFDDES {
namespace {

/// As in SearchHints. Lanczos gains digits at a steady rate, and a start that lacks half of the pairs is as none.
double digitsLeft(const Start& start, const Modes& rough, const Task& task) {
  const double sought = task.searchGoal().angle;
  const double lacking = 1 - rough.size() / static_cast<double>(task.pencil.pairsIn(task.subinterval.count()));
  return std::clamp(std::max(1 - std::log(start.error) / std::log(sought), 2 * lacking), 0.0, 1.0);
}

Modes firstPass(const Choice& choice, const Task& task, long long others) {
  const Tenant bases(task.pencil.store, choice.bytes, Tenant::Kind::vectors);
  if (choice.method == Method::rfDdes && choice.sampling == Sampling::none) {
    return task.settings.expansionOrder ? printedRfDdes(task, *task.settings.expansionOrder) : rfDdes(task);
  }
  task.shifts.dropLastingWork();
  if (choice.method == Method::rfDdes) return sampledRfDdes(task, choice.sampling);
  if (choice.method == Method::rfKrylov) return rfKrylov(task);
  if (choice.method == Method::amls) return amls(task);
  Modes modes{{}, task.pencil.noVectors()};
  SearchGoal goal = task.searchGoal();
  if (convergesApart(task.pencil, task.subinterval.count() + others))
    goal.angle = std::min(goal.angle, task.accuracy.angleApart());
  if (considersSingle(task.pencil, task.input.form, task.settings)) {
    goal.againstSingle = [&](double radius) { return task.accuracy.againstSingle(task.pencil.scales, radius); };
  }
  task.monitor.phase("RFDDES::ShiftInvert::lanczos", [&] {
    searchModes(task.shifts, task.subinterval, goal, task.hints, modes, task.random, task.monitor);
  });
  return modes;
}

}  // namespace

void Slice::moveToInput(int rows) {
  if (toInput == nullptr) return;
  for (Block& block : std::exchange(modes.vectors, modes.vectors.emptied(rows)).release()) {
    Dense moved(rows, block.columns);
    toInput->fetch(std::move(block).take(), moved);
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

void Slice::halve() {
  const std::vector<int> all = std::exchange(wanted, {});
  for (int k = 0; k < length(all); k += 2) wanted.push_back(all[k]);
  if (certified % 2 != 0 && failure.empty()) failure = "Inertia counts half of a complex eigenvalue.";
  certified /= 2;
}

Slice solveSlice(Problem& problem, const Subinterval& subinterval, const Inheritance& inherited,
                 const Accuracy& accuracy, const Settings& settings, Monitor& monitor) {
  Accuracy demanded = accuracy;
  demanded.edges = {subinterval.lower.shift, subinterval.upper.shift};
  // No solve can tell the vectors of a cluster from the others in it, nor does orthogonality depend on that.
  if (!subinterval.isWhole()) demanded.vectorError = infinity;
  Refined refined = problem.withPivotingIfNeeded(monitor, [&] {
    const RowPencil& input = problem.input();
    const SplitPencil& pencil = problem.pencil();
    Shifts& shifts = problem.shifts();
    shifts.rounds = mayRound(pencil, input.form, demanded, settings);
    Random random(settings.seed, pencil.comm.rank());
    const SearchHints hints{input.form.buckling};
    Task task{input, pencil, shifts, subinterval, demanded, settings, random, monitor, hints};
    task.hints.shift = inherited.startShift;
    task.hints.prefersSingle = settings.single.value_or(false);
    Modes rough = inherited.start != nullptr ? inherited.start->take(pencil, subinterval) : Modes();
    const Choice choice = chooseMethod(pencil, input.form, subinterval, inherited.others, demanded, settings, monitor);
    monitor.report().method = nameOf(choice.method);
    if (choice.method != Method::shiftInvert) rough = {};
    if (settings.quadratureGroups > 1) problem.restoreInput();  // Each group gets a copy.
    task.hints.start = &rough;
    if (rough.size() > 0) task.hints.digitsLeft = digitsLeft(*inherited.start, rough, task);
    Modes modes{{}, pencil.noVectors()};
    modes.append(firstPass(choice, task, inherited.others));
    rough = {};
    if (input.form.complex && (choice.method == Method::rfDdes || choice.method == Method::amls)) {
      modes = monitor.phase("RFDDES::Projection::expand", [&] { return halved(pencil, modes); });
    }
    if (subinterval.isPresumed && modes.size() != pencil.pairsIn(subinterval.count()))
      return Refined{{}, {}, 0, 0, "Some pairs lie elsewhere."};
    if (!inherited.isOnlySlice) shifts.dropLastingWork();
    return monitor.phase("RFDDES::Refinement", [&] {
      return settings.refine ? refine(pencil, shifts, subinterval, demanded, std::move(modes), hints, random, monitor)
                             : inspect(pencil, shifts, subinterval, demanded, std::move(modes));
    });
  });
  problem.shifts().release();
  problem.shifts().rounds = false;

  Slice slice;
  slice.modes = std::move(refined.modes);
  for (const int j : slice.modes.ascending(sequence(slice.modes.size())))
    slice.wanted.insert(slice.wanted.end(), problem.input().form.copies(), j);
  slice.qualities = std::move(refined.qualities);
  slice.orthogonality = refined.orthogonality;
  slice.iterations = 1 + refined.steps;
  slice.failure = std::move(refined.failure);
  slice.toInput = &problem.pencil().decomposition.toInput;
  return slice;
}

}  // namespace RFDDES
