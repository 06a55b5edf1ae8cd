#include "spectrum/Slice.hpp"

#include <algorithm>

#include "accuracy/Refinement.hpp"
#include "lanczos/ModeSearch.hpp"
#include "method/Amls.hpp"
#include "method/Choice.hpp"
#include "method/PrintedRfDdes.hpp"
#include "method/RfDdes.hpp"
#include "method/RfKrylov.hpp"
#include "method/SampledRfDdes.hpp"

namespace RFDDES {
namespace {

/// Collective. Nothing unless Lanczos can run in complex arithmetic, for which each unknown must have both parts on one
/// rank.
std::optional<ComplexRows> complexRowsOf(const RowPencil& input, const SplitPencil& pencil) {
  if (!input.form.complex || !pencil.scales.massDefinite) return std::nullopt;
  const std::vector<int> numbers = inputNumbers(input, pencil.decomposition);
  const std::vector<int> order = orderBy(length(numbers), [&](int row) { return numbers[row]; });
  ComplexRows pairs;
  for (int k = 1; k < length(order); k += 2) {
    if (numbers[order[k - 1]] / 2 == numbers[order[k]] / 2) pairs.push_back({order[k - 1], order[k]});
  }
  return input.comm.any(2 * length(pairs) < length(order)) ? std::nullopt : std::optional(pairs);
}

/// As in SearchHints. Lanczos gains digits at a steady rate, and a start that lacks half of the pairs is as none.
double digitsLeft(const Start& start, const Modes& rough, const Task& task) {
  const double sought = task.searchGoal().angle;
  const double lacking = 1 - rough.size() / static_cast<double>(task.subinterval.count());
  return std::clamp(std::max(1 - std::log(start.error) / std::log(sought), 2 * lacking), 0.0, 1.0);
}

Modes firstPass(const Choice& choice, const Task& task) {
  const Tenant bases(task.pencil.store, choice.bytes, Tenant::Kind::vectors);
  if (choice.method == Method::rfDdes && choice.sampling == Sampling::none) {
    return task.settings.expansionOrder ? printedRfDdes(task, *task.settings.expansionOrder) : rfDdes(task);
  }
  task.shifts.dropLastingWork();
  if (choice.method == Method::rfDdes) return sampledRfDdes(task, choice.sampling);
  if (choice.method == Method::rfKrylov) return rfKrylov(task);
  if (choice.method == Method::amls) return amls(task);
  Modes modes{{}, task.pencil.noVectors()};
  task.monitor.phase("RFDDES::ShiftInvert::lanczos", [&] {
    searchModes(task.shifts, task.subinterval, task.searchGoal(), task.hints, modes, task.random, task.monitor);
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
    Random random(settings.seed, pencil.comm.rank());
    const std::optional<ComplexRows> rows = complexRowsOf(input, pencil);
    const SearchHints hints{input.form.buckling, false, rows ? &*rows : nullptr};
    Task task{input, pencil, shifts, subinterval, demanded, settings, random, monitor, hints};
    task.hints.shift = inherited.startShift;
    Modes rough = inherited.start != nullptr ? inherited.start->take(pencil, subinterval) : Modes();
    const Choice choice = chooseMethod(pencil, input.form, subinterval, demanded, settings, monitor);
    monitor.report().method = nameOf(choice.method);
    if (choice.method != Method::shiftInvert) rough = {};
    if (settings.quadratureGroups > 1) problem.restoreInput();  // Each group gets a copy.
    task.hints.start = &rough;
    if (rough.size() > 0) task.hints.digitsLeft = digitsLeft(*inherited.start, rough, task);
    Modes modes{{}, pencil.noVectors()};
    modes.append(firstPass(choice, task));
    rough = {};
    if (subinterval.isPresumed && modes.size() != subinterval.count())
      return Refined{{}, {}, 0, 0, "Some pairs lie elsewhere."};
    if (!inherited.isOnlySlice) shifts.dropLastingWork();
    return monitor.phase("RFDDES::Refinement", [&] {
      return settings.refine ? refine(pencil, shifts, subinterval, demanded, std::move(modes), hints, random, monitor)
                             : inspect(pencil, shifts, subinterval, demanded, std::move(modes));
    });
  });
  problem.shifts().release();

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
