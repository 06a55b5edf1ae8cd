#include "spectrum/Driver.hpp"

#include <algorithm>

#include "counting/Counting.hpp"
#include "spectrum/Ends.hpp"
#include "spectrum/LoadFactors.hpp"
#include "spectrum/Notes.hpp"
#include "spectrum/Planning.hpp"
#include "spectrum/SliceGroups.hpp"
#include "spectrum/SliceQueue.hpp"

namespace RFDDES {
namespace {

bool hasMass(const Problem& problem) {
  return problem.input().scales.massNorm > 0;
}

Request inOurTerms(Request request, const RowPencil& input) {
  for (double* value : {&request.lower, &request.upper, &request.target}) *value = input.inOurUnits(*value);
  // No pencil has this many, and the product must not overflow.
  constexpr long long beyondAnySize = 1LL << 61;
  if (request.count) request.count = std::min(*request.count, beyondAnySize) * input.form.copies();
  return request;
}

/// What a subinterval, a shifted factor and an interface basis depend on.
std::vector<double> signature(const Request& request, const Settings& settings) {
  const std::vector<std::string>& solvers = schurSolverNames();
  return {request.lower,
          request.upper,
          static_cast<double>(request.count.value_or(-1)),
          static_cast<double>(request.which),
          request.target,
          static_cast<double>(request.side),
          widestLoadRatio(settings, 1),
          settings.shift.value_or(infinity),
          static_cast<double>(settings.quadratureNodes.value_or(0)),
          static_cast<double>(settings.rule),
          static_cast<double>(settings.interfaceBlockSize.value_or(0)),
          static_cast<double>(std::find(solvers.begin(), solvers.end(), settings.schurSolver) - solvers.begin()),
          static_cast<double>(settings.seed)};
}

Selection locate(Problem& problem, const Request& request, const Settings& settings, Monitor& monitor) {
  monitor.count("Counting Factorisations", 0);
  if (const auto& known = problem.memory(signature(request, settings)).selection) return *known;
  monitor.progress("Counting the eigenvalues by inertia.");
  Selection selection = problem.withPivotingIfNeeded(monitor, [&] {
    return monitor.phase("RFDDES::Spectrum::count", [&] {
      const long long before = problem.pencil().factorisations();
      const Form& form = problem.input().form;
      const double clusterWidth = Accuracy{settings.tolerance, {}}.clusterWidth();
      Selection found = form.buckling ? selectLoadFactors({problem.pencil(), form}, request, clusterWidth,
                                                          widestLoadRatio(settings, problem.pencil().scales.massGrowth))
                                      : select(problem.pencil(), request, clusterWidth);
      monitor.count("Counting Factorisations", problem.pencil().factorisations() - before);
      const auto isEmpty = [](const Subinterval& subinterval) {
        return subinterval.count() <= 0 || subinterval.width() <= 0;
      };
      if (std::any_of(found.subintervals.begin(), found.subintervals.end(), isEmpty)) throw UnstableDecomposition();
      return found;
    });
  });
  // How wide a cluster may be depends on the tolerance, which a later solve may change.
  const auto isWhole = [](const Subinterval& subinterval) { return subinterval.isWhole(); };
  if (!std::all_of(selection.subintervals.begin(), selection.subintervals.end(), isWhole)) return selection;
  problem.memory().selection.emplace(selection).lowerFactor.reset();
  return selection;
}

/// Cuts the subintervals into about `count` slices, each by its share of the eigenvalues.
std::vector<Subinterval> cut(const Pencil& pencil, const Selection& selection, int count) {
  std::vector<Subinterval> slices;
  for (const Subinterval& subinterval : selection.subintervals) {
    const auto share = static_cast<int>(std::max(1LL, count * subinterval.count() / selection.count()));
    for (Subinterval& slice : slicesOf(pencil, subinterval, share)) slices.push_back(std::move(slice));
  }
  return slices;
}

void describe(const Problem& problem, Monitor& monitor) {
  const SplitPencil& pencil = problem.pencil();
  monitor.parameter("Subdomains", static_cast<long long>(pencil.decomposition.parts()));
  monitor.statistic("Size", (pencil.size - problem.input().form.constraints) / pencil.copies);
  monitor.statistic("Interface Size", static_cast<long long>(pencil.decomposition.interface.size));
  monitor.statistic("Schur Solver Size", static_cast<long long>(pencil.decomposition.interface.sharedSize));
  monitor.statistic("Factor Flops", pencil.decomposition.factorFlops);
  monitor.statistic("Factor Entries", pencil.decomposition.factorEntries);
}

}  // namespace

void solveRequest(Problem& problem, Request request, const Settings& settings, const Delivery& delivery,
                  Monitor& monitor) {
  Report& report = monitor.report();
  noteHeldRows(problem.input(), monitor);
  report.lower = request.lower;
  report.upper = request.upper;
  const double target = request.target;
  request = inOurTerms(request, problem.input());
  const Form& form = problem.input().form;
  Selection selection = locate(problem, request, settings, monitor);
  const long long count = hasMass(problem) ? selection.count() : 0;
  if (request.lower == 0 && !form.buckling) noteJustBelow(selection.justBelow, problem.input(), monitor);
  noteLastLoad(selection.lastLoad, problem.input(), monitor);
  const Accuracy promised{settings.tolerance, {}, infinity, problem.pencil().scales.massGrowth};
  const Choice choice = chooseMethod(problem.pencil(), count > 0 ? selection.subintervals : std::vector<Subinterval>(),
                                     promised, settings);
  report.method = nameOf(choice.method);
  monitor.progress(text("Solving for ", count / form.copies(), " eigenpairs by ", report.method,
                        form.complex ? ", as twice as many real ones." : "."));

  const bool holdsAll = delivery.kind == Delivery::Kind::whole || delivery.kind == Delivery::Kind::byBatch;
  const Slicing plan = chooseSlicing(problem.pencil(), count, choice, holdsAll, settings);
  if (plan.slices > 1) {
    selection.lowerFactor.reset();
  } else if (choice.method == Method::shiftInvert && selection.lowerShift && !selection.lowerFactor) {
    // The count was remembered. Lanczos must start as it did then, for the answer to repeat.
    selection.lowerFactor = monitor.phase("RFDDES::Spectrum::count",
                                          [&] { return problem.pencil().tryBlocks(*selection.lowerShift).factor; });
    monitor.count("Counting Factorisations", 1);
  }
  std::vector<Subinterval> slices;
  if (count > 0) {
    slices = problem.withPivotingIfNeeded(monitor, [&] {
      return monitor.phase("RFDDES::Spectrum::count", [&] { return cut(problem.pencil(), selection, plan.slices); });
    });
  }
  const bool sliced = slices.size() > 1;
  const bool joined = (sliced || form.complex || form.constraints > 0) && delivery.kind != Delivery::Kind::none;
  const Accuracy sought =
      joined ? promised.forSlices(slices.size() > 2 && delivery.kind == Delivery::Kind::bySlice) : promised;

  Answer answer(problem, promised, delivery, joined, report);
  const int groups = std::clamp(length(slices), 1, plan.groups);
  MovedEnds ends(problem, selection.movedEnds);
  const auto solveAndJoin = [&](const Accuracy& aim) {
    long long finished = 0;
    SliceQueue queue(problem.input(), selection, target, slices, [&](Slice slice) {
      finished += slice.modes.size();
      if (ends.dropOutsiders(slice) > 0) noteCrowdedEnd(monitor);
      noteHeldError(slice, promised, problem.input(), monitor);
      monitor.phase("RFDDES::Spectrum::deliver", [&] { answer.add(std::move(slice)); });
      if (sliced)
        monitor.progress(text("Finished ", finished / form.copies(), " of ", count / form.copies(), " eigenpairs."));
    });
    if (groups > 1) {
      solveInGroups(problem.input(), queue.toSolve(), groups, aim, settings, delivery.kind != Delivery::Kind::none,
                    monitor, [&](Slice slice) { queue.add(std::move(slice)); });
    } else {
      for (const Subinterval& slice : queue.toSolve()) {
        queue.add(solveSlice(problem, {slice, std::move(selection.lowerFactor)}, aim, settings, !sliced, monitor));
      }
    }
    return monitor.phase("RFDDES::Spectrum::deliver", [&] { return answer.joinHeld(); });
  };
  if (!solveAndJoin(sought) && settings.refine) {
    monitor.note(
        "Making the vectors orthogonal cost them their accuracy, so all were computed again, more accurately.");
    answer.dropHeld();
    solveAndJoin(sought.forSlicesAgain());
  }
  monitor.phase("RFDDES::Spectrum::deliver", [&] { answer.finish(); });
  if (selection.startIsBlurred) {
    report.converged = false;
    report.certifiedCount = -1;
    report.reason =
        "Eigenvalues crowd so closely at the shift that the count had to pass over some. Move it into a gap.";
  }
  if (!report.converged && !ends.areSettled()) {
    report.certifiedCount = -1;
    report.reason =
        "Rounding blurs the count at an end of the interval, so the solver had to seek eigenvalues beyond "
        "it. Look for very thin or very stiff elements. " +
        report.reason;
  }

  monitor.parameter("Slices", static_cast<long long>(slices.size()));
  monitor.parameter("Slice Groups", static_cast<long long>(groups));
  describe(problem, monitor);
  const bool usesSchurSolver = report.method == nameOf(Method::rfDdes) ||
                               (report.method == nameOf(Method::rfKrylov) && settings.schurSolver != iterativeName);
  if (count > 0 && settings.schurSolver != mumpsName && !usesSchurSolver) {
    monitor.note(text("The method ", report.method, " has no use for the Schur solver ", settings.schurSolver, "."));
  }
  if (settings.refine && report.converged) noteOutsiders(promised, monitor);
  monitor.agree(problem.input().comm);
  if (request.count && !report.eigenvalues.empty()) {
    report.lower = report.eigenvalues.front();
    report.upper = report.eigenvalues.back();
  }
}

Range countRequest(Problem& problem, const Request& request, Monitor& monitor) {
  const Request interval = inOurTerms(request, problem.input());
  const Form& form = problem.input().form;
  noteHeldRows(problem.input(), monitor);
  if (!hasMass(problem)) return {0, 0};
  const auto count = [&] {
    const SplitPencil& pencil = problem.pencil();
    const bool mayPivot = pencil.decomposition.parts() > 0;
    if (!form.buckling) {
      CountedSubinterval subinterval = encloseInterval(pencil, interval.lower, interval.upper);
      subinterval.lowerFactor.reset();
      return countBetween(pencil, subinterval, mayPivot);
    }
    const LoadPencil loads(pencil, form);
    const CountedSubinterval subinterval = encloseLoads(loads, interval.lower, interval.upper);
    noteLastLoad(lastCountedLoad(loads, subinterval, interval.lower, interval.upper), problem.input(), monitor);
    return countBetween(loads, subinterval, mayPivot);
  };
  const Range range =
      problem.withPivotingIfNeeded(monitor, [&] { return monitor.phase("RFDDES::Spectrum::count", count); });
  return {range[0] / form.copies(), (range[1] + form.copies() - 1) / form.copies()};
}

}  // namespace RFDDES
