#include "method/RfDdes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "interface/IterativeSchur.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

/// The local eigenvectors that are solved for apart: the nev_B nearest to the shift, or with recursion those in the
/// window. Otherwise the expansion finds the latter on its way.
std::vector<Dense> separateEigenvectors(const Task& task, double shift) {
  const auto& subdomains = task.pencil.decomposition.subdomains;
  std::vector<Dense> vectors(subdomains.size());
  task.pencil.comm.together([&] {
    for (int j = 0; j < length(subdomains); ++j) {
      const int inWindow = task.window.interiorCount(j);
      if (const auto& count = task.settings.localEigenvectors) {
        vectors[j] = task.localEigenvectors(subdomains[j], shift, *count);
      } else if (task.settings.recurses(subdomains[j].interior, inWindow)) {
        vectors[j] = task.localEigenvectors(subdomains[j], task.window.centre(), inWindow);
      }
    }
  });
  return vectors;
}

void reportLargest(const Task& task, const char* name, const std::optional<int>& given, const std::vector<int>& used) {
  const double largest = task.pencil.comm.max(used.empty() ? 0 : *std::max_element(used.begin(), used.end()));
  task.monitor.parameter(name, given ? *given : static_cast<long long>(largest));
}

/// Each pole costs a complex factorisation, and by sharpening the filter spares the subdomains some directions. Their
/// work grows with the local eigenvalues up to the window, which set how fast the eigenvectors oscillate.
int usualNodes(const Task& task) {
  const std::vector<int>& below = task.window.upper.interiorBelow;
  const double local =
      task.pencil.comm.sum(std::accumulate(below.begin(), below.end(), 0.0)) / task.pencil.decomposition.parts();
  const double worth = 1e4 * (5 + local) * static_cast<double>(task.pencil.size) / (task.pencil.factorFlops + 1);
  return worth < 2 ? 1 : worth < 12 ? 2 : 3;
}

/// The complex factors are kept for a later solve unless they would add much to the memory of this one.
bool filterIsSmall(const Task& task, int nodes) {
  constexpr double negligibleBytes = 64e6;
  const double entries =
      task.pencil.comm.max(static_cast<double>(task.pencil.decomposition.interface.tree->factorEntries()) +
                           square(task.pencil.decomposition.interface.tree->kept()));
  const double vectors = static_cast<double>(task.pencil.size * task.window.count()) / task.pencil.comm.size();
  return sizeof(Complex) * entries * nodes < std::max(negligibleBytes, sizeof(double) * vectors / 10);
}

}  // namespace

FirstPass RfDdes::run(const Task& task) {
  Monitor& monitor = task.monitor;
  // A second run may need none.
  for (const char* name : {"Shift Factorisations", "Complex Factorisations"}) monitor.count(name, 0);
  // B_sigma = L D L', S(sigma) and S'(sigma)
  if (!condensation_) monitor.phase("RFDDES::Interior::factor", [&] { condensation_.emplace(task); });
  monitor.parameter("Shift", condensation_->shift() * task.input.valueUnit);
  // Q from Lanczos on F = 2 Re sum of omega S(zeta)^-1; V_j from local eigenvectors and the resolvent expansion of Q_j
  const ReducedPencil reduced(task.pencil, condensation_->subdomains, interiorBases(task));
  monitor.statistic("Projected Size", reduced.size);
  monitor.progress(text("Solving the projected pencil of order ", reduced.size, "."));
  // Z' A Z g = lambda Z' M Z g
  const bool asPrinted = !task.settings.refine && task.settings.interfaceTolerance;
  Modes ritz = monitor.phase("RFDDES::Projection::solve", [&] {
    return asPrinted ? confinedRitzPairs(task, reduced, lanczos_->basis()) : ritzPairs(task, reduced);
  });
  // x = Z g
  return {monitor.phase("RFDDES::Projection::expand",
                        [&] { return reduced.expand(std::move(ritz), task.settings.refine); }),
          condensation_->factor};
}

void RfDdes::prepareFilter(const Task& task, const RationalFilter& rational, double tolerance) {
  if (task.settings.schurSolver != iterativeName) {
    filter_ = task.factorFilter(rational, FilterRows::interface);
    return;
  }
  filter_ = task.monitor.phase("RFDDES::Interface::factor", [&] {
    return iterativeFilter(task.pencil, rational.nodes, *condensation_->factor, std::clamp(tolerance, 1e-10, 1e-7),
                           gmres_);
  });
}

void RfDdes::extendInterfaceBasis(const Task& task, int size, double tolerance) {
  const Interface& interface = task.pencil.decomposition.interface;
  const RationalFilter rational = task.filter(usualNodes(task));
  if (!lanczos_) {
    std::vector<double> weights = interface.scales.weights(1, std::abs(task.window.centre()) + task.radius());
    weights.resize(interface.owned);
    lanczos_.emplace(task.pencil.comm, std::move(weights), task.settings.interfaceBlockSize.value_or(panelWidth),
                     Random(task.settings.seed + 1, task.pencil.comm.rank()));
  }
  const int before = lanczos_->size();
  while (lanczos_->size() < size && !lanczos_->exhausted() && lanczos_->traceChange() > tolerance) {
    if (!filter_) prepareFilter(task, rational, task.settings.interfaceTolerance.value_or(1));
    task.monitor.phase("RFDDES::Interface::lanczos", [&] { lanczos_->step(filter_); });
  }
  task.monitor.statistic("Interface Vectors", static_cast<long long>(lanczos_->size()));
  task.monitor.count("New Interface Vectors", lanczos_->size() - before);
  const GmresOutcome gmres = std::exchange(gmres_, {});
  if (gmres.iterations > 0) task.monitor.count("GMRES Iterations", gmres.iterations);
  if (!gmres.converged) task.monitor.note("GMRES fell short on the interface, which leaves more work to refinement.");
}

std::vector<ReducedInterior> RfDdes::interiorBases(const Task& task) {
  const Settings& settings = task.settings;
  const Decomposition& decomposition = task.pencil.decomposition;
  const Comm& comm = task.pencil.comm;
  const int count = length(decomposition.subdomains);
  const std::vector<Dense> eigenvectors = task.monitor.phase(
      "RFDDES::Interior::eigenvectors", [&] { return separateEigenvectors(task, condensation_->shift()); });
  std::vector<std::optional<ReducedInterior>> finished(count);
  std::vector<int> terms(count, 0);
  std::vector<int> localCounts(count, 0);

  // A subdomain sees only a few directions of the interface basis. Unless the settings ask for the paper's test on the
  // trace, Lanczos stops once each has been offered well more than it takes, long before it has the range of F.
  const bool byTrace = settings.interfaceTolerance || settings.expansionOrder;
  const double tolerance = settings.interfaceTolerance.value_or(byTrace ? 1e-10 : 1e-13);
  for (int size = byTrace ? std::numeric_limits<int>::max() : 3 * panelWidth;; size += size / 2) {
    extendInterfaceBasis(task, size, tolerance);
    const bool last = lanczos_->size() < size || lanczos_->exhausted();
    const Dense traces = task.monitor.phase("RFDDES::Interface::lanczos", [&] {
      return decomposition.interface.spread(settings.expansionOrder ? lanczos_->basis() : lanczos_->weightedRange());
    });
    // To the size of one eigenvector.
    scale(traces, 1 / std::sqrt(std::clamp<double>(traces.columns, 1, static_cast<double>(task.window.count()))));

    const auto build = [&](int j) {
      if (finished[j]) return;
      InteriorBasis basis = condensation_->emptyBasis(task, j);
      const Dense own = selectRows(traces, decomposition.interface.boundaries[j]);
      if (eigenvectors[j].columns > 0) basis.add(clone(eigenvectors[j]));

      if (settings.expansionOrder) {
        basis.addPaperTerms(own, *settings.expansionOrder);
      } else {
        const int taken = basis.start(own);
        if (!last && taken > 0.85 * own.columns && own.columns < own.rows + panelWidth) return;
        terms[j] = 1 + basis.expand();
      }
      localCounts[j] = task.window.interiorCount(j);

      if (!settings.localEigenvectors) {
        basis.resolveEigenvectors(localCounts[j], Random(settings.seed + 2, decomposition.subdomains[j].number));
      }
      if (settings.refine) basis.removeSpuriousValues();

      finished[j] = std::move(basis).finish();
    };
    task.monitor.phase("RFDDES::Interior::basis",
                       [&] { comm.together([&] { parallelFor("RFDDES::Interior::basis", count, build); }); });
    if (!comm.any(std::any_of(finished.begin(), finished.end(), [](const auto& basis) { return !basis; }))) break;
  }
  if (!filterIsSmall(task, settings.quadratureNodes.value_or(usualNodes(task)))) filter_ = nullptr;

  reportLargest(task, "Expansion Order", settings.expansionOrder, terms);
  reportLargest(task, "Local Eigenvectors", settings.localEigenvectors, localCounts);
  if (byTrace) task.monitor.parameter("Interface Tolerance", tolerance);
  std::vector<ReducedInterior> result(count);
  std::transform(finished.begin(), finished.end(), result.begin(),
                 [](auto& basis) { return std::move(basis.value()); });
  return result;
}

}  // namespace RFDDES
