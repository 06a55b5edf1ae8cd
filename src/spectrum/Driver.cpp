#include "spectrum/Driver.hpp"

#include <algorithm>

#include "method/Choice.hpp"
#include "spectrum/Ends.hpp"
#include "spectrum/FromStart.hpp"
#include "spectrum/FromZero.hpp"
#include "spectrum/LoadFactors.hpp"
#include "spectrum/Notes.hpp"
#include "spectrum/SliceGroups.hpp"
#include "spectrum/SliceQueue.hpp"
#include "support/Work.hpp"
#include "tuning/Layout.hpp"
#include "tuning/RunCosts.hpp"
#include "tuning/SingleRuns.hpp"

namespace RFDDES {
namespace {

/// Cuts the subintervals into about `count` slices, each by its share of the eigenvalues.
std::vector<Subinterval> cut(Counter& counter, const Selection& selection, int count) {
  std::vector<Subinterval> slices;
  for (const Subinterval& subinterval : selection.subintervals) {
    const auto share = static_cast<int>(std::max(1LL, count * subinterval.count() / selection.count()));
    for (Subinterval& slice : slicesOf(counter, subinterval, share)) slices.push_back(std::move(slice));
  }
  return slices;
}

struct Driver {
  /// Whatever fails with a start is done again without it, so a start can change no answer.
  void run() {
    monitor.progress("Counting the eigenvalues by inertia.");
    if (settings.refine && !start.estimates.empty()) {
      request.reach = expectedReach(request, start);
      const auto lowest =
          problem.counting(monitor, [&](Shifts& shifts) { return presumeLowest(shifts, request, start, widest); });
      if ((lowest && solve(*lowest, true)) || solve(locate(), true)) return;
      monitor.progress("Solving again without the start.");
    }
    start = {};
    request.reach.reset();
    problem.shifts().counts.clear();
    if (settings.refine && (settings.method == Method::automatic || settings.method == Method::shiftInvert)) {
      const auto lowest = problem.counting(monitor, [&](Shifts& shifts) { return presumeFromZero(shifts, request); });
      if (lowest && solve(*lowest, true)) return;
      problem.shifts().counts.clear();
    }
    solve(locate(), false);
  }

  Selection locate() {
    return problem.counting(monitor, [&](Shifts& shifts) {
      Selection found = form().buckling ? selectLoadFactors({shifts, form()}, request, promised.clusterWidth(), widest)
                                        : select(shifts, request, promised.clusterWidth());
      const auto isEmpty = [](const Subinterval& part) { return part.count() <= 0 || part.width() <= 0; };
      if (std::any_of(found.subintervals.begin(), found.subintervals.end(), isEmpty)) throw UnstableDecomposition();
      if (problem.input().scales.massNorm == 0) found.subintervals.clear();
      return found;
    });
  }

  /// If it `mayGiveUp`, it returns false at the first failure, unless some vectors may have been handed over.
  bool solve(Selection selection, bool mayGiveUp) {
    isLowest = selection.count() > 0 && selection.subintervals[0].lower.below == 0;
    const Choice choice = chooseMethod(problem.pencil(), form(), selection.subintervals, promised, settings);
    const Slicing plan = chooseSlicing(problem.pencil(), selection.count(), choice, problem.memory(), settings);
    const bool isPresumed = isLowest && selection.subintervals[0].isPresumed;
    if (isPresumed && (choice.method != Method::shiftInvert || plan.slices > 1)) return false;
    const bool isSingle =
        isLowest && plan.slices == 1 && choice.method == Method::shiftInvert && runsInSingle(selection);
    problem.memory().confirm(problem.pencil(), {selection.count(), plan.slices, choice, isLowest, isSingle}, monitor);
    monitor.expect(flopsOfSearch(problem.pencil(), selection.count(), selection.startShift ? 1 : 0));
    monitor.report().method = nameOf(choice.method);
    monitor.progress(
        text("Solving for ", selection.count() / form().copies(), " eigenpairs by ", nameOf(choice.method), "."));
    if (plan.slices > 1) {
      selection.startShift.reset();
      problem.shifts().release();
    }
    slices = problem.counting(monitor, [&](Shifts& shifts) { return cut(shifts, selection, plan.slices); });
    groups = std::clamp(length(slices), 1, plan.groups);

    mayGiveUp = mayGiveUp && (slices.size() == 1 || delivery.keeps != Keeps::slices);
    const bool joins = (slices.size() > 1 || form().constraints > 0) && delivery.keeps != Keeps::values;
    const Accuracy sought = joins ? promised.forSlices(slices.size() > 2 && delivery.keeps == Keeps::slices) : promised;
    Answer answer(problem, promised, delivery, joins, monitor.report());
    MovedEnds ends(problem, selection.movedEnds);
    if (!solveSlices(selection, sought, ends, answer, mayGiveUp)) return false;
    const auto join = [&] { return monitor.phase("RFDDES::Spectrum::deliver", [&] { return answer.joinHeld(); }); };
    if (!join() && settings.refine && !isPresumed) {
      monitor.note(
          "Making the vectors orthogonal cost them their accuracy, so all were computed again, more accurately.");
      answer.dropHeld();
      solveSlices(selection, sought.forSlicesAgain(), ends, answer, false);
      join();
    }
    if (mayGiveUp && answer.hasFailed()) return false;
    monitor.phase("RFDDES::Spectrum::deliver", [&] { answer.finish(); });
    if (request.lower == 0 && !form().buckling) noteJustBelow(selection.justBelow, problem.input(), monitor);
    noteLastLoad(selection.lastLoad, problem.input(), monitor);
    ends.blame(selection.shiftIsBlurred, monitor.report());
    return true;
  }

  /// What Lanczos will decide for the lowest pairs.
  [[nodiscard]] bool runsInSingle(const Selection& selection) const {
    const Shifts& shifts = problem.shifts();
    const AtHand factor = kindOf(selection.startShift ? shifts.aliveAt(*selection.startShift).get() : nullptr);
    return shifts.rounds && promised.againstSingle(shifts.scales, selection.subintervals[0].width()) == nullptr &&
           settings.single.value_or(singlePays(problem.pencil(), selection.count(), factor));
  }

  bool solveSlices(Selection& selection, const Accuracy& aim, MovedEnds& ends, Answer& answer, bool mayGiveUp) {
    long long finished = 0;
    const long long wanted = selection.count() / form().copies();
    const double firstWork = workDone();
    SliceQueue queue(problem.input(), selection, callersTarget, slices, [&](Slice slice) {
      finished += slice.modes.size();
      if (ends.dropOutsiders(slice) > 0) noteCrowdedEnd(monitor);
      noteHeldError(slice, promised, problem.input(), monitor);
      monitor.phase("RFDDES::Spectrum::deliver", [&] { answer.add(std::move(slice)); });
      if (slices.size() == 1) return;
      const auto eachPair = (workDone() - firstWork) / static_cast<double>(std::max(1LL, finished));
      monitor.expect(eachPair * static_cast<double>(std::max(0LL, wanted - finished)));
      monitor.progress(text("Finished ", finished, " of ", wanted, " eigenpairs."));
    });
    if (groups > 1) {
      problem.shifts().release();
      problem.restoreInput();
      solveInGroups(problem.input(), queue.toSolve(), groups, aim, settings, delivery.keeps != Keeps::values, monitor,
                    [&](Slice slice) { queue.add(std::move(slice)); });
      return true;
    }
    for (const Subinterval& part : queue.toSolve()) {
      const bool keepsAll = delivery.keeps == Keeps::batches || delivery.keeps == Keeps::inMemory;
      const long long others = keepsAll ? selection.count() - part.count() : 0;
      Slice slice =
          solveSlice(problem, part, {&start, selection.startShift, others, slices.size() == 1}, aim, settings, monitor);
      if (mayGiveUp && !slice.failure.empty()) return false;
      if (part.isPresumed) settle(slice, selection);
      queue.add(std::move(slice));
    }
    return true;
  }

  void settle(Slice& slice, Selection& selection) {
    // The decomposition that its vectors refer to ends if a count needs pivoting.
    problem.counting(monitor, [&](Shifts& shifts) {
      try {
        settleLowerEnd(shifts, request, slice, selection);
      } catch (const UnstableDecomposition&) {
        slice.moveToInput(problem.input().rows());
        throw;
      }
      return true;
    });
    problem.shifts().release();
  }

  [[nodiscard]] const Form& form() const { return problem.input().form; }

  Problem& problem;
  Request request;
  double callersTarget;
  Start start;
  const Settings& settings;
  const Delivery& delivery;
  Monitor& monitor;
  const Accuracy& promised;
  double widest = widestLoadRatio(settings, promised.massGrowth);
  std::vector<Subinterval> slices = {};
  int groups = 1;
  bool isLowest = false;  ///< As in Start.
};

}  // namespace

bool solveRequest(Problem& problem, const Request& request, Start start, const Settings& settings,
                  const Delivery& delivery, Monitor& monitor) {
  Report& report = monitor.report();
  report.lower = request.lower;
  report.upper = request.upper;
  monitor.statistic("Start Vectors", static_cast<long long>(start.modes.size()));
  problem.shifts().release();
  const Accuracy promised{
      settings.tolerance, {}, infinity, problem.pencil().scales.massGrowth, settings.relativeResidual};
  problem.shifts().rounds = mayRound(problem.pencil(), problem.input().form, promised, settings);
  monitor.count("Single Precision Vectors", 0);
  Driver driver{
      problem, request.inTermsOf(problem.input()), request.target, std::move(start), settings, delivery, monitor,
      promised};
  driver.run();
  problem.shifts().rounds = false;
  problem.shifts().release();

  monitor.parameter("Slices", static_cast<long long>(driver.slices.size()));
  monitor.parameter("Slice Groups", static_cast<long long>(driver.groups));
  describe(problem, monitor);
  if (!driver.slices.empty()) noteUnusedSchurSolver(settings, monitor);
  if (settings.refine && report.converged) {
    noteOutsiders(promised, monitor);
    if (delivery.keepsRows) noteOverlap(promised, monitor);
  }
  monitor.agree(problem.input().comm);
  if (request.count && !report.eigenvalues.empty()) {
    report.lower = report.eigenvalues.front();
    report.upper = report.eigenvalues.back();
  }
  return driver.isLowest;
}

}  // namespace RFDDES
