#include "method/PrintedRfDdes.hpp"

#include <limits>

#include "method/RfDdesStages.hpp"

namespace RFDDES {

Modes printedRfDdes(const Task& task, int order) {
  RfDdesStages& stages = RfDdesStages::lasting(task);
  constexpr double usualTolerance = 1e-10;  // The trace then has the digits that are promised for an eigenvalue.
  const double tolerance = task.settings.interfaceTolerance.value_or(usualTolerance);
  const auto& boundaries = task.pencil.decomposition.interface.boundaries;

  // B_sigma = L D L'
  stages.condense(task);

  // The eigenvectors of (B_j, M_B) nearest to sigma
  const std::vector<Dense> eigenvectors = stages.separateEigenvectors(task);

  // Q from Lanczos on F = 2 Re sum of omega S(zeta)^-1, until its trace settles
  const InterfaceLanczos& lanczos = stages.extendInterfaceBasis(task, std::numeric_limits<int>::max(), tolerance);
  const Dense traces = RfDdesStages::tracesOf(task, [&] { return lanczos.basis(); });

  // V_j = [eigenvectors, Sigma, Gamma]
  std::vector<ReducedInterior> interiors(boundaries.size());
  task.forEachSubdomain("RFDDES::Interior::basis", [&](int j) {
    InteriorBasis basis = stages.startBasis(task, j, eigenvectors[j]);
    basis.addPaperTerms(selectRows(traces, boundaries[j]), order);
    interiors[j] = RfDdesStages::finishBasis(task, j, std::move(basis));
  });
  task.monitor.parameter("Expansion Order", static_cast<long long>(order));
  task.monitor.parameter("Interface Tolerance", tolerance);

  // Z' A Z g = lambda Z' M Z g, and x = Z g
  return stages.project(task, std::move(interiors));
}

}  // namespace RFDDES
