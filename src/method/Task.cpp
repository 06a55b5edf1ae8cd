#include "method/Task.hpp"

namespace RFDDES {
namespace {

/// The subdomains' work falls with every rank added, but that of the Schur solver stops falling at a few ranks. Where
/// it is the larger part, several poles at once on fewer ranks each are faster than one after the other on all.
int chooseQuadratureGroups(const Task& task, int nodes) {
  constexpr int scalingRanks = 4;
  const int ranks = task.pencil.comm.size();
  const int most = std::min(nodes, ranks);
  if (task.settings.quadratureGroups) return std::min(*task.settings.quadratureGroups, most);
  const Decomposition& decomposition = task.pencil.decomposition;
  const bool schurBound = decomposition.schurFlops / scalingRanks > decomposition.factorFlops / ranks;
  return schurBound ? std::clamp(ranks / scalingRanks, 1, most) : 1;
}

}  // namespace

RationalFilter Task::filter(int usualNodes) const {
  const int nodes = settings.quadratureNodes.value_or(usualNodes);
  monitor.parameter("Quadrature Nodes", static_cast<long long>(nodes));
  monitor.parameter("Quadrature Rule", std::string(nameOf(settings.rule)));
  return {settings.rule, nodes, window.centre(), radius()};
}

FilterOperator Task::factorFilter(const RationalFilter& rational, FilterRows rows) const {
  const int groups = chooseQuadratureGroups(*this, length(rational.nodes));
  monitor.parameter("Quadrature Groups", static_cast<long long>(groups));
  monitor.count("Complex Factorisations", length(rational.nodes));
  monitor.progress(text("Factoring ", rational.nodes.size(), " complex Schur complements."));
  const std::string solver = settings.schurSolver == iterativeName ? mumpsName : settings.schurSolver;
  return monitor.phase("RFDDES::Interface::factor", [&] {
    return groups > 1 ? groupedFilter(input, pencil, rational.nodes, rows, solver, groups)
                      : factoredFilter(pencil, rational.nodes, rows, solver);
  });
}

std::shared_ptr<SplitShiftedFactor> Task::factorAtShift() const {
  // At the bottom of the spectrum a shift just below it keeps every block definite, and serves the smallest
  // eigenvalues, which need the most digits, best. Elsewhere, or with enough eigenvalues for each subdomain to pay for
  // another factorisation, the centre is better: it halves the distance that the expansion must reach.
  const std::vector<int>& below = window.lower.interiorBelow;
  const bool definite = !pencil.comm.any(std::any_of(below.begin(), below.end(), [](int n) { return n > 0; }));
  const double each = static_cast<double>(window.count()) / std::max(8, pencil.decomposition.parts());
  const bool fewEach = each < 8 + pencil.factorFlops / static_cast<double>(pencil.size) / 1e4;
  const bool atBottom = definite && fewEach && std::abs(window.lower.shift) < 0.2 * window.width();
  std::shared_ptr<ShiftedFactor> factor = window.takeLowerFactor();
  if (settings.shift || !atBottom || !factor) {
    factor.reset();
    const double shift = settings.shift ? *settings.shift / input.valueUnit
                         : atBottom     ? std::min(window.lower.shift, 0.0) - 0.0137 * window.width()
                                        : window.centre() + (definite ? 0.1237 : 0.0237) * radius();
    factor = pencil.factorNear(shift, (shift > window.centre() ? 0.01 : -0.01) * radius());
    monitor.count("Shift Factorisations", 1);
  }
  return std::static_pointer_cast<SplitShiftedFactor>(factor);
}

}  // namespace RFDDES
