#include "method/RfDdes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "projection/ModeSearch.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
double knob(const char* name, double value) {
  const char* s = getenv(name);
  return s ? atof(s) : value;
}
namespace {

/// At the bottom of the spectrum a shift just below it keeps every block definite, and serves the smallest
/// eigenvalues, which need the most digits, best. Elsewhere the centre is nearest to all.
double chooseShift(const Task& task) {
  if (task.settings.shift) return *task.settings.shift / task.valueUnit;
  const Window& window = task.window;
  const std::vector<int>& below = window.lower.interiorBelow;
  const bool definite = !task.pencil.comm.any(std::any_of(below.begin(), below.end(), [](int n) { return n > 0; }));
  if (definite && std::abs(window.lower.shift) < 0.2 * window.width()) {
    return std::min(window.lower.shift, 0.0) - 0.0037 * window.width();
  }
  return window.centre() + 0.0237 * task.radius();
}

ExpansionGoal chooseGoal(const Task& task, double shift) {
  const Window& window = task.window;
  const Scales& scales = task.pencil.scales;
  ExpansionGoal goal{shift, window.centre() - task.radius(), window.centre() + task.radius()};
  // Errors grow with the distance from the shift, so what counts is the smaller eigenvalue of the far ends.
  const double lower = std::abs(window.lower.shift);
  const double upper = std::abs(window.upper.shift);
  const double value = !window.contains(shift) ? std::max(lower, upper)
                       : window.contains(0)    ? 0.05 * goal.reach()
                                               : std::max(std::min(lower, upper), 0.05 * goal.reach());
  // Each subdomain drops many directions. Below this tolerance, correction steps are cheaper than a larger basis.
  const double share = knob("SHARE", 0.1) / task.pencil.decomposition.parts();
  const Accuracy accuracy{std::max(task.accuracy.backwardError, 1e-10), {}};
  goal.energy = share * accuracy.relativeError() * std::min(value, goal.reach());
  goal.residual =
      std::sqrt(share) * knob("RES", 100) * accuracy.backwardError * (scales.stiffnessNorm / scales.massNorm + value);
  return goal;
}

Modes solveReduced(const Task& task, const ReducedPencil& reduced) {
  const Window& window = task.window;
  const double step = 1e-6 * window.width();
  const Window counted{reduced.factorNear(window.lower.shift, -step)->inertia,
                       reduced.factorNear(window.upper.shift, step)->inertia};
  Modes modes{{}, Panels(reduced.rows())};
  searchModes(reduced, counted, task.accuracy, knob("SLICE", 160), modes, task.random, task.monitor);
  return modes;
}

Modes expand(const Task& task, const ReducedPencil& reduced, const Modes& modes) {
  Modes result{modes.values, Panels(task.pencil.rows())};
  const std::vector<int> all = sequence(modes.size());
  for (int first = 0; first < modes.size(); first += panelWidth) {
    const int last = std::min(first + panelWidth, modes.size());
    result.vectors.append(reduced.expand(modes.vectors.select({all.begin() + first, all.begin() + last}),
                                         {modes.values.begin() + first, modes.values.begin() + last}));
  }
  return result;
}

}  // namespace

FirstPass RfDdes::run(const Task& task) {
  Monitor& monitor = task.monitor;
  // B_sigma = L D L', S(sigma) and S'(sigma)
  monitor.phase("RFDDES::Interior::factor", [&] { factorAtShift(task); });
  // Q from Lanczos on F = 2 Re sum of omega S(zeta)^-1; V_j from local eigenvectors and the resolvent expansion of Q_j
  const ReducedPencil reduced(task.pencil, *factor_, blocks_, interiorBases(task));
  monitor.statistic("Projected Size", reduced.size);
  monitor.progress(text("Solving the projected pencil of order ", reduced.size, "."));
  // Z' A Z g = lambda Z' M Z g
  const Modes ritz = monitor.phase("RFDDES::Projection::solve", [&] { return solveReduced(task, reduced); });
  // x = Z g
  return {monitor.phase("RFDDES::Projection::expand", [&] { return expand(task, reduced, ritz); }), factor_};
}

void RfDdes::factorAtShift(const Task& task) {
  if (!factor_) {
    const double shift = chooseShift(task);
    const double step = (task.window.contains(shift) ? 0.01 : -0.01) * task.radius();
    auto factor = std::static_pointer_cast<SplitShiftedFactor>(task.pencil.factorNear(shift, step));
    blocks_ = boundaryBlocks(task.pencil, *factor);
    factor_ = std::move(factor);
  }
  task.monitor.parameter("Shift", factor_->inertia.shift * task.valueUnit);
}

void RfDdes::extendInterfaceBasis(const Task& task, int size, double tolerance) {
  const Interface& interface = task.pencil.decomposition.interface;
  const RationalFilter filter = task.filter(knob("NC", 2));
  if (!lanczos_) {
    std::vector<double> weights = interface.scales.weights(1, std::abs(task.window.centre()) + task.radius());
    weights.resize(interface.owned);
    lanczos_.emplace(task.pencil.comm, std::move(weights), task.settings.interfaceBlockSize.value_or(panelWidth),
                     Random(task.settings.seed + 1, task.pencil.comm.rank()));
  }
  while (lanczos_->size() < size && !lanczos_->exhausted() && lanczos_->traceChange() > tolerance) {
    if (!filter_) {
      task.monitor.progress(text("Factoring ", filter.nodes.size(), " complex Schur complements."));
      task.monitor.phase("RFDDES::Interface::factor",
                         [&] { filter_.emplace(task.pencil, filter, FilteredResolvent::Keep::interfaceOnly); });
    }
    task.monitor.phase("RFDDES::Interface::lanczos",
                       [&] { lanczos_->step([&](const View& x) { return filter_->apply(x); }); });
  }
  task.monitor.statistic("Interface Vectors", static_cast<long long>(lanczos_->size()));
}

std::vector<ReducedInterior> RfDdes::interiorBases(const Task& task) {
  constexpr int oversampling = 8;
  constexpr double converged = 1e-13;
  const Decomposition& decomposition = task.pencil.decomposition;
  const Comm& comm = task.pencil.comm;
  const Window& window = task.window;
  const ExpansionGoal goal = chooseGoal(task, factor_->inertia.shift);
  const int count = length(decomposition.subdomains);
  std::vector<std::optional<ReducedInterior>> finished(count);
  std::vector<int> terms(count, 0);

  // A subdomain sees only a few directions of the interface basis. It is done when it has been offered more than it
  // took, so Lanczos stops long before it has captured the whole range of F.
  for (int size = knob("MU", 2 * panelWidth);; size += std::max(panelWidth, size / 2)) {
    extendInterfaceBasis(task, size, converged);
    const bool last = lanczos_->size() < size || lanczos_->exhausted();
    const Dense range = task.monitor.phase("RFDDES::Interface::lanczos",
                                           [&] { return decomposition.interface.spread(lanczos_->weightedRange()); });
    scale(range, 1 / std::sqrt(std::max(1.0, std::min<double>(range.columns, static_cast<double>(window.count())))));
    const auto build = [&](int j) {
      if (finished[j]) return;
      const Subdomain& subdomain = decomposition.subdomains[j];
      InteriorBasis basis(subdomain, factor_->blocks.interior(j), &task.pencil.massDiagonal[0] + subdomain.firstRow,
                          goal);
      const int taken = basis.start(selectRows(range, decomposition.interface.boundaries[j]));
      if (!last && taken > range.columns - oversampling && taken < subdomain.boundary()) return;
      terms[j] = 2 + basis.expand();
      const int m1 = basis.size();
      basis.resolveEigenvectors(
                                window.upper.interiorBelow[j] - window.lower.interiorBelow[j],
                                Random(task.settings.seed + 2, subdomain.number));
      if (j % 16 == 0)
        task.monitor.detail(text("sub ", j, " d ", subdomain.interior, " s ", subdomain.boundary(), " taken ", taken,
                                 " terms ", terms[j], " m ", m1, " -> ", basis.size()));
      finished[j] = std::move(basis).finish();
    };
    task.monitor.phase("RFDDES::Interior::basis",
                       [&] { comm.together([&] { forEachSubdomain("RFDDES::Interior::basis", count, build); }); });
    if (!comm.any(std::any_of(finished.begin(), finished.end(), [](const auto& basis) { return !basis; }))) break;
  }
  filter_.reset();
  std::vector<ReducedInterior> result;
  for (std::optional<ReducedInterior>& basis : finished) result.push_back(std::move(basis.value()));
  return result;
}

}  // namespace RFDDES
