#include "spectrum/Driver.hpp"

#include <algorithm>

#include "pencil/Counting.hpp"
#include "spectrum/Planning.hpp"
#include "spectrum/SliceGroups.hpp"

namespace RFDDES {
namespace {

bool hasMass(const Problem& problem) {
  return problem.input().scales.massNorm > 0;
}

/// What a window, a shifted factor and an interface basis depend on.
std::vector<double> signature(const Request& request, const Settings& settings) {
  return {request.lower,
          request.upper,
          static_cast<double>(request.smallest.value_or(-1)),
          settings.shift.value_or(infinity),
          static_cast<double>(settings.quadratureNodes.value_or(0)),
          static_cast<double>(settings.rule),
          static_cast<double>(settings.interfaceBlockSize.value_or(0)),
          static_cast<double>(settings.schurSolver),
          static_cast<double>(settings.seed)};
}

Window locate(Problem& problem, const Request& request, const Settings& settings, Monitor& monitor) {
  if (const auto& known = problem.memory(signature(request, settings)).window) return *known;
  monitor.progress("Counting the eigenvalues by inertia.");
  Window window = problem.withPivotingIfNeeded(monitor, [&] {
    return monitor.phase("RFDDES::Spectrum::count", [&] {
      return request.smallest ? windowOfSmallest(problem.pencil(), *request.smallest)
                              : windowAround(problem.pencil(), request.lower, request.upper);
    });
  });
  problem.memory().window = {window.lower, window.upper};
  return window;
}

void describe(const Problem& problem, Monitor& monitor) {
  const SplitPencil& pencil = problem.pencil();
  monitor.parameter("Subdomains", static_cast<long long>(pencil.decomposition.parts()));
  monitor.statistic("Size", pencil.size);
  monitor.statistic("Interface Size", static_cast<long long>(pencil.decomposition.interface.size));
  monitor.statistic("Schur Solver Size", static_cast<long long>(pencil.shared.size));
  monitor.statistic("Factor Flops", pencil.decomposition.factorFlops);
  monitor.statistic("Factor Entries", pencil.decomposition.factorEntries);
}

}  // namespace

void solveRequest(Problem& problem, Request request, const Settings& settings, const Delivery& delivery,
                  Monitor& monitor) {
  Report& report = monitor.report();
  report.lower = request.lower;
  report.upper = request.upper;
  request.lower /= problem.input().valueUnit;
  request.upper /= problem.input().valueUnit;
  const Window window = locate(problem, request, settings, monitor);
  const long long count = hasMass(problem) ? std::max(0LL, window.count()) : 0;
  const Method method = chooseMethod(problem.pencil(), count, settings);
  report.method = nameOf(method);
  monitor.progress(text("Solving for ", count, " eigenpairs by ", report.method, "."));

  const bool holdsAll = delivery.kind == Delivery::Kind::whole || delivery.kind == Delivery::Kind::byBatch;
  const Slicing plan = chooseSlicing(problem.pencil(), count, method, holdsAll, settings);
  std::vector<Window> slices;
  if (count > 0) {
    slices = problem.withPivotingIfNeeded(monitor, [&] {
      return monitor.phase("RFDDES::Spectrum::count", [&] { return slicesOf(problem.pencil(), window, plan.slices); });
    });
  }
  const bool sliced = slices.size() > 1;
  const Accuracy promised{settings.tolerance, {}};
  Accuracy sought = promised;
  if (sliced && delivery.kind != Delivery::Kind::none) sought.backwardError /= 2;  // Joining them adds to it.
  if (slices.size() > 2 && delivery.kind == Delivery::Kind::bySlice) sought.vectorError = promised.orthogonality() / 10;

  Answer answer(problem.input(), request, promised, delivery, sliced, report);
  const auto consume = [&](Slice slice) {
    monitor.phase("RFDDES::Spectrum::deliver", [&] { answer.add(std::move(slice)); });
    if (sliced) monitor.progress(text("Finished ", report.eigenvalues.size(), " of about ", count, " eigenpairs."));
  };
  const int groups = std::clamp(length(slices), 1, plan.groups);
  if (groups > 1) {
    solveInGroups(problem.input(), slices, groups, request, sought, settings, delivery.kind != Delivery::Kind::none,
                  monitor, consume);
  } else {
    for (const Window& slice : slices) consume(solveSlice(problem, slice, request, sought, settings, !sliced, monitor));
  }
  monitor.phase("RFDDES::Spectrum::deliver", [&] { answer.finish(); });

  monitor.parameter("Slices", static_cast<long long>(slices.size()));
  monitor.parameter("Slice Groups", static_cast<long long>(groups));
  describe(problem, monitor);
  monitor.agree(problem.input().comm);
  if (request.smallest && !report.eigenvalues.empty()) {
    report.lower = report.eigenvalues.front();
    report.upper = report.eigenvalues.back();
  }
}

long long countRequest(Problem& problem, const Request& request, Monitor& monitor) {
  const double unit = problem.input().valueUnit;
  return problem.withPivotingIfNeeded(monitor, [&] {
    return monitor.phase("RFDDES::Spectrum::count", [&] {
      return std::max(0LL, exactWindow(problem.pencil(), request.lower / unit, request.upper / unit).count());
    });
  });
}

}  // namespace RFDDES
