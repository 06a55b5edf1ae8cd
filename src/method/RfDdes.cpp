#include "method/RfDdes.hpp"

#include <algorithm>
#include <limits>

#include "method/RfDdesStages.hpp"

namespace RFDDES {
namespace {

/// A subdomain sees only a few directions of the interface basis. So Lanczos stops once each has been offered well
/// more than it takes, long before it has the range of F. On the grids the first offer is enough.
constexpr int firstOffer = 3 * panelWidth;
constexpr double mostTaken = 0.85;
/// A change of the trace that is only rounding.
constexpr double exhaustedTrace = 1e-13;

}  // namespace

Modes rfDdes(const Task& task) {
  RfDdesStages& stages = RfDdesStages::lasting(task);
  const std::optional<double>& tolerance = task.settings.interfaceTolerance;
  const auto& boundaries = task.pencil.decomposition.interface.boundaries;
  const Comm& comm = task.pencil.comm;

  // B_sigma = L D L', S(sigma) and S'(sigma)
  stages.condense(task);
  const std::vector<Dense> eigenvectors = stages.separateEigenvectors(task);

  std::vector<ReducedInterior> interiors(boundaries.size());
  std::vector<int> terms(boundaries.size(), 0);  // None in a subdomain that wants more directions.
  for (int size = tolerance ? std::numeric_limits<int>::max() : firstOffer;; size += size / 2) {
    // Q from Lanczos on F = 2 Re sum of omega S(zeta)^-1
    const InterfaceLanczos& lanczos = stages.extendInterfaceBasis(task, size, tolerance.value_or(exhaustedTrace));
    const bool last = lanczos.size() < size || lanczos.exhausted();
    const Dense traces = RfDdesStages::tracesOf(task, [&] { return lanczos.weightedRange(); });

    // V_j from the resolvent expansion of Q_j, and the local eigenvectors
    task.forEachSubdomain("RFDDES::Interior::basis", [&](int j) {
      if (terms[j] > 0) return;
      InteriorBasis basis = stages.startBasis(task, j, eigenvectors[j]);
      const Dense own = selectRows(traces, boundaries[j]);
      if (basis.start(own) > mostTaken * own.columns && !last && own.columns < own.rows + panelWidth) return;
      terms[j] = 1 + basis.expand();
      interiors[j] = RfDdesStages::finishBasis(task, j, std::move(basis));
    });
    if (!comm.any(std::count(terms.begin(), terms.end(), 0) > 0)) break;
  }
  const double mostTerms = comm.max(terms.empty() ? 0 : *std::max_element(terms.begin(), terms.end()));
  task.monitor.parameter("Expansion Order", static_cast<long long>(mostTerms));
  if (tolerance) task.monitor.parameter("Interface Tolerance", *tolerance);

  // Z' A Z g = lambda Z' M Z g, and x = Z g
  return stages.project(task, std::move(interiors));
}

}  // namespace RFDDES
