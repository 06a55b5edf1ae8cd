#include "method/Task.hpp"

namespace RFDDES {
namespace {

/// The work on the subdomains and on the separators falls with every rank added. That of MUMPS on a whole pencil stops
/// falling at a few, and then several poles at once on fewer ranks each are faster than one after the other on all.
int chooseQuadratureGroups(const Task& task, int nodes) {
  constexpr int scalingRanks = 4;
  const int ranks = task.pencil.comm.size();
  const int most = std::min(nodes, ranks);
  if (task.settings.quadratureGroups) return std::min(*task.settings.quadratureGroups, most);
  return task.pencil.decomposition.parts() == 0 ? std::clamp(ranks / scalingRanks, 1, most) : 1;
}

}  // namespace

RationalFilter Task::filter(int usualNodes) const {
  const int nodes = settings.quadratureNodes.value_or(usualNodes);
  monitor.parameter("Quadrature Nodes", static_cast<long long>(nodes));
  monitor.parameter("Quadrature Rule", std::string(nameOf(settings.rule)));
  return {settings.rule, nodes, subinterval.centre(), radius()};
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

void Task::forEachSubdomain(const char* label, const std::function<void(int)>& work) const {
  monitor.phase(
      label, [&] { pencil.comm.together([&] { parallelFor(label, length(pencil.decomposition.subdomains), work); }); });
}

std::shared_ptr<SplitShiftedFactor> Task::factorAtShift() const {
  // At the bottom of the spectrum a shift just below it keeps every block definite, and serves the smallest
  // eigenvalues, which need the most digits, best. Elsewhere, or with enough eigenvalues for each subdomain to pay for
  // another factorisation, the centre is better: it halves the distance that the expansion must reach.
  const std::vector<int>& local = subinterval.lower.interiorBelow;
  const bool definite = !pencil.comm.any(std::any_of(local.begin(), local.end(), [](int n) { return n > 0; }));
  constexpr int fewest = 8;  // Fewer subdomains or pairs than this make no difference.
  const double each = static_cast<double>(subinterval.count()) / std::max(fewest, pencil.decomposition.parts());
  constexpr double flopsEachPair = 1e4;  // What the centre saves on a row, for each pair of its subdomain.
  constexpr double nearZero = 0.2;       // Of the width: how far from zero the bottom of a spectrum may be.
  const bool fewEach = each < fewest + pencil.factorFlops / static_cast<double>(pencil.size) / flopsEachPair;
  const bool atBottom = definite && fewEach && std::abs(subinterval.lower.shift) < nearZero * subinterval.width();

  // The offsets are not round. From the bottom the eigenvalues crowd upwards, so the centre of the work lies higher.
  constexpr double step = 0.01;
  const double offCentre = definite ? 0.1237 : 0.0237;
  const double below =
      hints.shift.value_or(std::min(subinterval.lower.shift, 0.0) - jitter * step * subinterval.width());
  const double shift = settings.shift ? input.ourValue(*settings.shift)
                       : atBottom     ? below
                                      : subinterval.centre() + offCentre * radius();
  const long long before = shifts.tally.factorisations;
  const Shifts::Factor factor = shifts.factorNear(shift, (shift > subinterval.centre() ? step : -step) * radius());
  monitor.count("Shift Factorisations", shifts.tally.factorisations - before);
  return std::static_pointer_cast<SplitShiftedFactor>(factor);
}

}  // namespace RFDDES
