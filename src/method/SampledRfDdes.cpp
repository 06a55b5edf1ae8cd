// The filter is a polynomial of degree 8 in the operator of multilevel/Flexibility.hpp, and Chebyshev's recurrence
// mixes its results anew at one solve for each sample. Nystroem's approximation gives the mass of each basis. The bases
// come from Gram matrices, which show nothing below an energy error of 2e-12.
//
// These alternatives cost more than they save:
// - Reducing the separators for nine digits. They keep over half of their unknowns, and need twice the samples.
// - Samples of a bulky solid. Its subdomains need three times as many, which cost more than all of Lanczos.
// - One set of full samples for all levels. The top separator needs the most, and each would cost a whole solve.
// - The paper's recursion, with a whole solve for each subdomain. Subdomains are too small for it.
// - Projecting and expanding in single precision. That leaves overlaps which are dear to check and to remove.
#include "method/SampledRfDdes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "lanczos/ModeSearch.hpp"
#include "multilevel/Projection.hpp"
#include "multilevel/TreePencil.hpp"
#include "projection/ReciprocalPencil.hpp"
#include "projection/ReducedPencil.hpp"
#include "support/Lists.hpp"
#include "tuning/SingleRuns.hpp"

namespace RFDDES {
namespace {

/// The pairs of a projection of -C that stand for those of the subinterval: ascending, with the eigenvalues of the
/// pencil, and scaled to unit mass.
Modes lowestPairs(const Task& task, const Flexibility& flexibility, const Pencil& projected) {
  Shifts shifts(projected);
  task.monitor.statistic("Projected Size", projected.size);
  task.monitor.progress(text("Solving the projected pencil of order ", projected.size, "."));
  // Ritz values lie above the eigenvalues, so the last may have left the subinterval.
  constexpr double growth = 30;
  constexpr double farthest = 0.1;
  const long long count = task.subinterval.count();
  const double end = -flexibility.eigenvalueFor(task.subinterval.upper.shift);
  Subinterval subinterval;
  subinterval.lower.shift = -1 - jitter * perturbation;
  for (double leeway = growth * task.accuracy.relativeError();; leeway *= growth) {
    subinterval.upper = shifts.countNear(end * (1 - std::min(leeway, farthest)), perturbation * leeway + epsilon);
    if (subinterval.count() >= count || leeway >= farthest) break;
  }
  Modes modes{{}, Panels(projected.rows())};
  searchModes(shifts, subinterval, task.accuracy.reciprocalGoal(), {true, true}, modes, task.random, task.monitor);

  std::vector<int> order = modes.ascending(sequence(modes.size()));
  order.resize(std::min<long long>(count, modes.size()));
  Modes lowest{{}, modes.vectors.inFullPanels(order)};
  for (const Block& stored : lowest.vectors.blocks()) {
    const Pinned block = stored.write();
    std::vector<double> roots;
    for (int j = 0; j < block.columns; ++j) {
      const double distance = -flexibility.unit / modes.values[order[lowest.size()]];
      lowest.values.push_back(flexibility.shift + distance);
      roots.push_back(std::sqrt(distance));
    }
    scaleColumns(block, roots);
  }
  return lowest;
}

/// The subdomains as ReducedPencil takes them.
void diagonalise(Flexibility& flexibility, SplitFactor<double>& factor, int j,
                 std::optional<Condensation>& condensation, ReducedInterior& interior) {
  const ReducedSubdomain part = flexibility.takeReduced(j);
  const std::vector<int>& boundary = flexibility.pencil.decomposition.interface.boundaries[j];
  const int order = length(boundary);
  const Triangle<double> contribution = factor.takeContribution(j);
  Dense stiffness = clone({contribution.entries.data(), order, order, order});
  mirrorUpper(stiffness);
  Dense mass = zeros(order, order);
  addUpperProducts(part.onBoundary, part.onBoundary, mass);
  mirrorUpper(mass);
  scale(mass, 1 / flexibility.unit);
  for (int b = 0; b < order; ++b) mass(b, b) -= flexibility.borrowedMass[boundary[b]];
  condensation.emplace(flexibility.shift, factor.interior(j), std::move(stiffness), std::move(mass));

  const DenseEigenpairs pairs = symmetricEigenpairs(innerProducts(part.onBasis, part.onBasis));
  const int count = countAbove(pairs.values, 0);
  const Dense modes = clone(pairs.vectors.columnRange(pairs.vectors.columns - count, count));
  interior.values = mapped(std::vector<double>(pairs.values.end() - count, pairs.values.end()),
                           [&](double mu) { return flexibility.unit / mu; });
  scaleColumns(modes, mapped(interior.values, [](double value) { return std::sqrt(value); }));
  interior.coupling = innerProducts(product(part.onBasis, modes), part.onBoundary);
  scale(interior.coupling, 1 / flexibility.unit);
  interior.basis = product(part.vectors, product(part.orthonormaliser, modes));
  flexibility.extendToInterior(j, interior.basis, interior.basis.rowRange(0, 0));
}

Modes solveWithWholeInterface(const Task& task, Flexibility& flexibility, SplitFactor<double>& factor) {
  const Decomposition& decomposition = task.pencil.decomposition;
  std::vector<std::optional<Condensation>> built(decomposition.subdomains.size());
  std::vector<ReducedInterior> interiors(built.size());
  task.forEachSubdomain("RFDDES::Multilevel::project",
                        [&](int j) { diagonalise(flexibility, factor, j, built[j], interiors[j]); });
  std::vector<Condensation> condensations;
  std::vector<double> energies;
  for (int j = 0; j < length(built); ++j) {
    condensations.push_back(std::move(built[j].value()));
    energies.insert(energies.end(), interiors[j].values.begin(), interiors[j].values.end());
  }
  const std::vector<double> weights = decomposition.interface.scales.weights(1, std::abs(flexibility.shift));
  for (int t = 0; t < decomposition.interface.owned; ++t) energies.push_back(square(weights[t]));

  returnFreePages();
  const ReducedPencil reduced(task.pencil, condensations, std::move(interiors));
  Modes ritz = task.monitor.phase("RFDDES::Projection::solve", [&] {
    return lowestPairs(task, flexibility,
                       ReciprocalPencil(reduced, flexibility.shift, flexibility.unit, std::move(energies)));
  });
  for (Condensation& condensation : condensations) {
    condensation.stiffness = Dense();
    condensation.mass = Dense();
  }
  returnFreePages();
  return task.monitor.phase("RFDDES::Projection::expand", [&] { return reduced.expand(std::move(ritz), false); });
}

Modes solveOnBranches(const Task& task, Flexibility& flexibility, const std::vector<Branch>& branches,
                      const Bases& bases) {
  Monitor& monitor = task.monitor;
  std::optional<TreePencil> projected;
  monitor.phase("RFDDES::Multilevel::project", [&] {
    projected.emplace(task.pencil.comm, branches, projectOnBranches(flexibility, branches, bases));
  });
  Modes ritz = monitor.phase("RFDDES::Projection::solve", [&] { return lowestPairs(task, flexibility, *projected); });
  return monitor.phase("RFDDES::Projection::expand", [&]() -> Modes {
    const Dense g = projected->withRoot(ritz.vectors.select(sequence(ritz.size())));
    projected.reset();
    returnFreePages();
    return {std::move(ritz.values), expandFromBranches(flexibility, branches, bases, g)};
  });
}

/// The parameters of the complex filter and the expansion are reported as unused.
void describe(const Task& task, const Flexibility& flexibility, const Samples& samples) {
  Monitor& monitor = task.monitor;
  monitor.parameter("Shift", flexibility.shift * task.input.valueUnit);
  monitor.parameter("Quadrature Rule", std::string(nameOf(task.settings.rule)));
  for (const char* name : {"Quadrature Nodes", "Quadrature Groups", "Expansion Order", "Local Eigenvectors"}) {
    monitor.parameter(name, 0LL);
  }
  monitor.count("Shift Factorisations", 1);
  monitor.count("Complex Factorisations", 0);
  monitor.statistic("Interface Vectors", static_cast<long long>(samples.size()));
  monitor.count("New Interface Vectors", samples.size());
  monitor.count("Samples", samples.size());
}

}  // namespace

ReductionGoal reductionGoalFor(const SplitPencil& pencil, const Subinterval& subinterval, const Accuracy& accuracy) {
  const auto mean = [&](const std::vector<double>& sizes) {
    return pencil.comm.sum(std::accumulate(sizes.begin(), sizes.end(), 0.0)) / static_cast<double>(pencil.size);
  };
  const RowScales& rows = pencil.decomposition.rowScales;
  const double reach = 2 * subinterval.width();
  const double norm = pencil.scales.stiffnessNorm + std::abs(subinterval.upper.shift) * pencil.scales.massNorm;
  const double mass = reach * mean(rows.mass) / norm;
  ReductionGoal goal = accuracy.reductionGoal(std::max(-subinterval.lower.shift, subinterval.upper.shift) / reach,
                                              mass * (mean(rows.stiffness) / norm + mass));
  // The filter passes about twice the wanted eigenvectors, and a few blocks more show them all.
  constexpr long long spare = 512;
  constexpr long long affordable = 2400;  // The Gram matrices of more would outweigh the vectors.
  goal.mostSamples = static_cast<int>(std::min(2 * subinterval.count() + spare, affordable));
  return goal;
}

Modes sampledRfDdes(const Task& task, Sampling sampling) {
  const SplitPencil& pencil = task.pencil;
  const Subinterval& subinterval = task.subinterval;
  Monitor& monitor = task.monitor;
  const bool recurses = sampling == Sampling::allLevels;

  // A - sigma M = L D L'. With sigma one width under the subinterval, the wanted eigenvalues of C are those from 1/2
  // to 1.
  const double unit = 2 * task.radius();
  const auto factor = monitor.phase("RFDDES::Interior::factor", [&] {
    using Keep = SplitFactor<double>::Keep;
    return task.shifts.adopt([&] {
      return std::make_shared<SplitShiftedFactor>(pencil, subinterval.lower.shift - unit, nullptr,
                                                  recurses ? Keep::factors : Keep::factorsAndContributions);
    });
  });
  if (!factor->blocks.regular() || factor->inertia.below > 0) throw UnstableDecomposition();
  Flexibility flexibility(pencil, *factor, unit);

  // V from samples of f(C)
  constexpr double pairsEachGroup = 80;  // Smaller subtrees add to the order, and larger ones need more samples.
  const double span = pairsEachGroup * pencil.decomposition.parts() / static_cast<double>(subinterval.count());
  const std::vector<Branch> branches =
      branchesOf(pencil.decomposition, recurses ? static_cast<int>(span) : pencil.decomposition.parts());
  ReductionGoal goal = reductionGoalFor(pencil, subinterval, task.accuracy);
  // The reduced masses know only the samples, so up to 0.4 of what the branches leave out comes back as overlap.
  constexpr double energyOverOverlap = 1.5;
  if (recurses) goal.energy = std::min(goal.energy, energyOverOverlap * task.accuracy.orthogonality());
  std::optional<Samples> samples;
  monitor.progress("Filtering samples of the eigenvectors.");
  monitor.phase("RFDDES::Multilevel::filter", [&] {
    // Reduced subdomains return less mass than they borrow, which has given C eigenvalues down to -0.19.
    const double margin = recurses ? 0.2 : 0;
    samples.emplace(flexibility, branches, flexibility.eigenvalueFor(subinterval.upper.shift), margin, task.random);
  });
  monitor.phase("RFDDES::Multilevel::subdomains", [&] {
    constexpr double shareOfSubdomains = 0.2;  // Their vectors are far cheaper than those of the branches.
    ReductionGoal own = goal;
    if (recurses) own.energy *= shareOfSubdomains;
    reduceSubdomains(flexibility, *samples, own, monitor);
  });
  Bases bases;
  if (recurses) {
    bases = monitor.phase("RFDDES::Multilevel::branches",
                          [&] { return reduceBranches(flexibility, branches, *samples, goal, monitor); });
    monitor.count("Recursive Solves", pencil.comm.total(length(branches) - 1) + 1);
  }
  describe(task, flexibility, *samples);
  samples.reset();

  // V' C V g = mu g, and x from z = V g.
  Modes modes = recurses ? solveOnBranches(task, flexibility, branches, bases)
                         : solveWithWholeInterface(task, flexibility, factor->blocks);
  if (allowsSingle(pencil, task.input.form, task.settings) &&
      task.accuracy.againstSingle(pencil.scales, 2 * unit) == nullptr) {
    // Measuring and correcting the pairs needs few digits of each solve.
    task.shifts.rounds = true;
    monitor.phase("RFDDES::Projection::expand", [&] { factor->round(); });
    monitor.count("Single Precision Vectors", modes.size());
  }
  return modes;
}

}  // namespace RFDDES
