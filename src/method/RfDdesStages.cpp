#include "method/RfDdesStages.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "interface/IterativeSchur.hpp"
#include "method/LocalSolve.hpp"

namespace RFDDES {
namespace {

/// Each pole costs a complex factorisation, and by sharpening the filter spares the subdomains some directions. Their
/// work grows with the local eigenvalues up to the subinterval, which set how fast the eigenvectors oscillate.
int usualNodes(const Task& task) {
  // Fitted to the grids and the plate of doc/performance.md: the operations on a row for each local eigenvalue, the
  // eigenvalues that the static extension counts for, and the gains at which a second and a third pole pay.
  constexpr double eachEigenvalue = 1e4;
  constexpr double always = 5;
  constexpr double forTwo = 2;
  constexpr double forThree = 12;
  const std::vector<int>& below = task.subinterval.upper.interiorBelow;
  const double local =
      task.pencil.comm.sum(std::accumulate(below.begin(), below.end(), 0.0)) / task.pencil.decomposition.parts();
  const double worth =
      eachEigenvalue * (always + local) * static_cast<double>(task.pencil.size) / (task.pencil.factorFlops + 1);
  return worth < forTwo ? 1 : worth < forThree ? 2 : 3;
}

/// The complex factors are kept for a later solve unless they would add much to the memory of this one.
bool filterIsSmall(const Task& task, int nodes) {
  constexpr double negligibleBytes = 64e6;  // Less than the libraries take.
  constexpr double shareOfVectors = 0.1;
  const FrontTree& tree = *task.pencil.decomposition.interface.tree;
  const double entries = task.pencil.comm.max(static_cast<double>(tree.factorEntries()) + square(tree.kept()));
  const double vectors = static_cast<double>(task.pencil.size * task.subinterval.count()) / task.pencil.comm.size();
  return sizeof(Complex) * entries * nodes < std::max(negligibleBytes, sizeof(double) * vectors * shareOfVectors);
}

}  // namespace

RfDdesStages& RfDdesStages::lasting(const Task& task) {
  const Settings& settings = task.settings;
  const std::vector<std::string>& solvers = schurSolverNames();
  return task.shifts.lastingWork<RfDdesStages>(
      {task.subinterval.lower.shift, task.subinterval.upper.shift, settings.shift.value_or(infinity),
       static_cast<double>(settings.quadratureNodes.value_or(0)), static_cast<double>(settings.rule),
       static_cast<double>(settings.interfaceBlockSize.value_or(0)), static_cast<double>(settings.seed),
       static_cast<double>(std::find(solvers.begin(), solvers.end(), settings.schurSolver) - solvers.begin())});
}

void RfDdesStages::condense(const Task& task) {
  // A second run may need none.
  for (const char* name : {"Shift Factorisations", "Complex Factorisations"}) task.monitor.count(name, 0);
  if (!condensation_) task.monitor.phase("RFDDES::Interior::factor", [&] { condensation_.emplace(task); });
  task.monitor.parameter("Shift", condensation_->shift() * task.input.valueUnit);
}

void RfDdesStages::prepareFilter(const Task& task, const RationalFilter& rational) {
  if (task.settings.schurSolver != iterativeName) {
    filter_ = task.factorFilter(rational, FilterRows::interface);
    return;
  }
  // The bases take about seven digits from the filter, and never more than ten.
  constexpr double loosest = 1e-7;
  constexpr double finest = 1e-10;
  const double tolerance = std::clamp(task.settings.interfaceTolerance.value_or(loosest), finest, loosest);
  filter_ = task.monitor.phase("RFDDES::Interface::factor", [&] {
    return iterativeFilter(task.pencil, rational.nodes, *condensation_->factor, tolerance, gmres_);
  });
}

const InterfaceLanczos& RfDdesStages::extendInterfaceBasis(const Task& task, int size, double tolerance) {
  const Interface& interface = task.pencil.decomposition.interface;
  const RationalFilter rational = task.filter(usualNodes(task));
  if (!lanczos_) {
    std::vector<double> weights = interface.scales.weights(1, std::abs(task.subinterval.centre()) + task.radius());
    weights.resize(interface.owned);
    lanczos_.emplace(task.pencil.comm, std::move(weights), task.settings.interfaceBlockSize.value_or(panelWidth),
                     Random(task.settings.seed + 1, task.pencil.comm.rank()));
  }
  const int before = lanczos_->size();
  while (lanczos_->size() < size && !lanczos_->exhausted() && lanczos_->traceChange() > tolerance) {
    if (!filter_) prepareFilter(task, rational);
    task.monitor.phase("RFDDES::Interface::lanczos", [&] { lanczos_->step(filter_); });
  }
  task.monitor.statistic("Interface Vectors", static_cast<long long>(lanczos_->size()));
  task.monitor.count("New Interface Vectors", lanczos_->size() - before);
  const GmresOutcome gmres = std::exchange(gmres_, {});
  if (gmres.iterations > 0) task.monitor.count("GMRES Iterations", gmres.iterations);
  if (!gmres.converged) task.monitor.note("GMRES fell short on the interface, which leaves more work to refinement.");
  return *lanczos_;
}

Dense RfDdesStages::tracesOf(const Task& task, const std::function<Dense()>& vectors) {
  Dense traces = task.monitor.phase("RFDDES::Interface::lanczos",
                                    [&] { return task.pencil.decomposition.interface.spread(vectors()); });
  scale(traces, 1 / std::sqrt(std::clamp<double>(traces.columns, 1, static_cast<double>(task.subinterval.count()))));
  return traces;
}

std::vector<Dense> RfDdesStages::separateEigenvectors(const Task& task) const {
  const auto& subdomains = task.pencil.decomposition.subdomains;
  std::vector<Dense> vectors(subdomains.size());
  const auto solve = [&] {
    const std::optional<int>& count = task.settings.localEigenvectors;
    for (int j = 0; count && j < length(subdomains); ++j) {
      vectors[j] = localEigenvectors(task, subdomains[j], condensation_->shift(), *count);
    }
  };
  task.monitor.phase("RFDDES::Interior::eigenvectors", [&] { task.pencil.comm.together(solve); });
  return vectors;
}

InteriorBasis RfDdesStages::startBasis(const Task& task, int subdomain, const View& eigenvectors) const {
  InteriorBasis basis = condensation_->emptyBasis(task, subdomain);
  if (eigenvectors.columns > 0) basis.add(clone(eigenvectors));
  return basis;
}

ReducedInterior RfDdesStages::finishBasis(const Task& task, int subdomain, InteriorBasis basis) {
  if (!task.settings.localEigenvectors) {
    const int number = task.pencil.decomposition.subdomains[subdomain].number;
    basis.resolveEigenvectors(task.subinterval.interiorCount(subdomain), Random(task.settings.seed + 2, number));
  }
  if (task.settings.refine) basis.removeSpuriousValues();
  return std::move(basis).finish();
}

Modes RfDdesStages::project(const Task& task, std::vector<ReducedInterior> interiors) {
  const Settings& settings = task.settings;
  Monitor& monitor = task.monitor;
  if (!filterIsSmall(task, settings.quadratureNodes.value_or(usualNodes(task)))) filter_ = nullptr;
  int most = 0;
  for (int j = 0; j < length(interiors); ++j) most = std::max(most, task.subinterval.interiorCount(j));
  most = static_cast<int>(task.pencil.comm.max(most));
  monitor.parameter("Local Eigenvectors", static_cast<long long>(settings.localEigenvectors.value_or(most)));

  const ReducedPencil reduced(task.pencil, condensation_->subdomains, std::move(interiors));
  monitor.statistic("Projected Size", reduced.size);
  monitor.progress(text("Solving the projected pencil of order ", reduced.size, "."));
  const bool confined = !settings.refine && settings.interfaceTolerance;
  Modes ritz = monitor.phase("RFDDES::Projection::solve", [&] {
    return confined ? confinedRitzPairs(task, reduced, lanczos_->basis()) : ritzPairs(task, reduced);
  });
  return monitor.phase("RFDDES::Projection::expand", [&] { return reduced.expand(std::move(ritz), settings.refine); });
}

}  // namespace RFDDES
