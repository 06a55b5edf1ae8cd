#include "method/Amls.hpp"

#include "method/LocalSolve.hpp"
#include "method/Substructuring.hpp"

namespace RFDDES {
namespace {

/// Unless the settings say how many, each part of the basis has this many times the eigenvalues that it has in the
/// subinterval.
constexpr int oversampling = 3;

/// With no interior basis, the projected pencil is (S(sigma), -S'(sigma)), moved by sigma.
Dense interfaceEigenvectors(const Task& task, const StaticCondensation& condensation, int count) {
  std::vector<ReducedInterior> none;
  none.reserve(condensation.subdomains.size());
  for (int j = 0; j < length(condensation.subdomains); ++j) none.push_back(condensation.emptyBasis(task, j).finish());
  const ReducedPencil firstOrder(task.pencil, condensation.subdomains, std::move(none));
  if (firstOrder.size == 0) return {};
  const Modes modes = nearestModes(task, firstOrder, condensation.shift(), count);
  return modes.vectors.select(sequence(modes.size()));
}

}  // namespace

Modes amls(const Task& task) {
  const Settings& settings = task.settings;
  const Decomposition& decomposition = task.pencil.decomposition;
  Monitor& monitor = task.monitor;
  const int wanted = static_cast<int>(task.subinterval.count());
  const int interfaceCount = settings.interfaceEigenvectors.value_or(oversampling * wanted);
  const int localCount = settings.localEigenvectors.value_or(oversampling * wanted / decomposition.parts() + 8);

  const auto condensation = monitor.phase("RFDDES::Interior::factor", [&] { return StaticCondensation(task); });
  // S(sigma) q = theta (-S'(sigma)) q, for the smallest |theta|
  const Dense interfaceBasis = monitor.phase("RFDDES::Interface::lanczos",
                                             [&] { return interfaceEigenvectors(task, condensation, interfaceCount); });
  // V_j: the eigenvectors of (B_j, M_B) nearest to sigma
  const Dense traces = decomposition.interface.spread(interfaceBasis);
  std::vector<ReducedInterior> interiors(decomposition.subdomains.size());
  const auto build = [&] {
    for (int j = 0; j < length(interiors); ++j) {
      InteriorBasis basis = condensation.emptyBasis(task, j);
      basis.add(localEigenvectors(task, decomposition.subdomains[j], condensation.shift(), localCount));
      if (settings.expansionOrder) {
        basis.addPaperTerms(selectRows(traces, decomposition.interface.boundaries[j]), *settings.expansionOrder);
      }
      interiors[j] = std::move(basis).finish();
    }
  };
  monitor.phase("RFDDES::Interior::eigenvectors", [&] { task.pencil.comm.together(build); });
  // Rayleigh-Ritz on Z = [V, Phi Q]
  const ReducedPencil reduced(task.pencil, condensation.subdomains, std::move(interiors));
  Modes ritz =
      monitor.phase("RFDDES::Projection::solve", [&] { return confinedRitzPairs(task, reduced, interfaceBasis); });

  monitor.parameter("Shift", condensation.shift() * task.input.valueUnit);
  monitor.parameter("Local Eigenvectors", static_cast<long long>(localCount));
  monitor.parameter("Interface Eigenvectors", static_cast<long long>(interfaceBasis.columns));
  return monitor.phase("RFDDES::Projection::expand", [&] { return reduced.expand(std::move(ritz), false); });
}

}  // namespace RFDDES
