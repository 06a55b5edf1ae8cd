#include "tuning/RfDdesCosts.hpp"

#include <algorithm>
#include <cmath>

#include "tuning/FactorMemory.hpp"
#include "tuning/RunCosts.hpp"

namespace RFDDES {
namespace {

constexpr double passesOverRow = 1500;  ///< What a vector costs beside its solve: products with M, and copies.

double meanBoundary(const SplitPencil& pencil) {
  double boundaries = 0;
  for (const Subdomain& subdomain : pencil.decomposition.subdomains) boundaries += subdomain.boundary();
  return pencil.comm.sum(boundaries) / pencil.decomposition.parts();
}

/// The vectors in the basis of a subdomain, with the complex filter.
double localBasis(const SplitPencil& pencil, double pairs, double below) {
  // It has so many vectors at least, or that share of its boundary, and more for each of its pairs.
  constexpr double leastBasis = 100;
  constexpr double boundaryShare = 0.4;
  constexpr double vectorsEachPair = 8;
  constexpr double vectorsEachBelow = 2;
  return std::max(leastBasis, boundaryShare * meanBoundary(pencil)) +
         (vectorsEachPair * pairs + vectorsEachBelow * below) / pencil.decomposition.parts();
}

/// A subdomain needs samples for the waves along its boundary.
double samplesFor(const SplitPencil& pencil, double pairs, const ReductionGoal& goal) {
  constexpr double fewestSamples = 160;
  constexpr double samplesEachWave = 1.65;  // Times the square of the digits.
  const double digits = -std::log10(std::min(goal.energy, goal.mass));
  return std::max(fewestSamples, samplesEachWave * square(digits) * std::sqrt(pairs / pencil.decomposition.parts()));
}

double sliceCost(const SplitPencil& pencil, double pairs, double below) {
  // One at the shift, and one at a pole, where a Hermitian pencil stays doubled.
  const double factorisations = 1 + 4 * partsOf(pencil.field);
  constexpr double basisWork = 36;  // On each row, times the square of the basis.
  // Each pair is solved for in the projected pencil, expanded, and now and then refined.
  constexpr double solves = 10;

  const auto rows = static_cast<double>(pencil.size);
  const double basis = localBasis(pencil, pairs, below);
  // Making complex vectors of the real ones, in narrow products.
  const double halving = pencil.field == Field::complex ? 3 * rows * square(pairs) : 0;
  return halving + factorisations * factorCost(pencil) + rows * basisWork * square(basis) +
         pairs * (rows * passesOverRow + solves * pencil.solveFlops);
}

/// Whether the subdomains are pieces of a surface, however many layers it has. Their boundary then grows as the root of
/// their entries: the ratio is up to 1.4 on plates, shells and thin castings, up to 1.75 on membranes, and from 1.9 on
/// bulky solids.
bool isSurface(const SplitPencil& pencil) {
  constexpr double largestRatio = 1.82;
  constexpr double shortestRow = 9;  // A five-point stencil has the separators of a nine-point one.
  double entries = 0;
  for (const Subdomain& subdomain : pencil.decomposition.subdomains) {
    entries += std::max(static_cast<double>(subdomain.matrices.stiffness.entries()), shortestRow * subdomain.interior);
  }
  return meanBoundary(pencil) < largestRatio * std::sqrt(pencil.comm.sum(entries) / pencil.decomposition.parts());
}

/// Lanczos for the lowest pairs of a projection of that order, whose solves take so many operations.
double projectedCost(const SplitPencil& pencil, double pairs, double order, double solveFlops) {
  constexpr double vectorsEachPair = 1.9;
  constexpr double longestRun = 1000;
  const double run = std::min(pairs, longestRun);
  PencilSize projected(pencil);
  projected.rows = order;
  projected.solveFlops = solveFlops;
  projected.factorBytes = 2 * solveFlops;
  return pairs / run * basisCost(projected, static_cast<int>(vectorsEachPair * run), std::lround(run));
}

}  // namespace

double longestForRfDdes(const SplitPencil& pencil) {
  // Beyond some dozens of pairs for each subdomain, the local bases cost more than factoring for another slice.
  constexpr double pairsEachSubdomain = 24;
  constexpr double worthFactoring = 600;  // Fewer do not pay for the factorisations,
  constexpr double mostProjected = 2000;  // and more make the projected pencil the larger cost.
  return std::clamp(pairsEachSubdomain * pencil.decomposition.parts(), worthFactoring, mostProjected);
}

double joiningCost(const SplitPencil& pencil, long long count, long long others) {
  return 2 * static_cast<double>(pencil.size) * static_cast<double>(count * others) / partsOf(pencil.field);
}

double rfDdesCost(const SplitPencil& pencil, long long count, long long below) {
  constexpr double joining = 1.3;  // Slices that are joined must be more accurate, and are moved and measured again.
  const double slices = std::max(1.0, std::ceil(static_cast<double>(count) / longestForRfDdes(pencil)));
  const double pairs = static_cast<double>(count) / slices;
  return (slices > 1 ? joining : 1) * slices *
             sliceCost(pencil, pairs, static_cast<double>(below) + pairs * (slices - 1) / 2) +
         joiningCost(pencil, count, count - std::lround(pairs));
}

double sampledCost(const SplitPencil& pencil, long long count, const ReductionGoal& goal, Sampling sampling) {
  // The boundary of a solid carries three times the waves, and its samples cost more than all of Lanczos.
  if (!isSurface(pencil)) return infinity;
  const auto rows = static_cast<double>(pencil.size);
  const auto pairs = static_cast<double>(count);
  const int parts = pencil.decomposition.parts();

  constexpr double filterSolves = 256;
  constexpr double sampleWork = 3;  // On each row, times the square of the samples.
  const double samples = samplesFor(pencil, pairs, goal);
  // So many would span the subdomains and reduce nothing, or could not be had.
  if (2 * samples > rows / parts || samples > goal.mostSamples) return infinity;
  const double basis = samples / 3;  // What a subdomain keeps of them.
  const double common = factorCost(pencil) + (filterSolves + samples) * (pencil.solveFlops + rows * passesOverRow) +
                        sampleWork * rows * square(samples) + pairs * (2 * rows * basis + pencil.solveFlops / 2);
  if (sampling == Sampling::subdomains) {
    constexpr double denseSolve = 0.85;  // With its product, for a solve with the whole pencil.
    return common + projectedCost(pencil, pairs, pencil.decomposition.interface.size + parts * basis,
                                  denseSolve * pencil.solveFlops);
  }

  // With more digits the separators hardly shrink, and with more ranks the one basis of the root grows too wide.
  constexpr double finestForSeparators = 1e-8;
  constexpr int mostRanks = 4;
  if (goal.energy < finestForSeparators || pencil.comm.size() > mostRanks) return infinity;
  constexpr double pathEachWave = 9;     // The vectors from a leaf to the root, for each digit of the energy.
  constexpr double orderEachPair = 1.3;  // Likewise.
  const double path = pathEachWave * -std::log10(goal.energy) * std::sqrt(pairs);
  const double order = orderEachPair * -std::log10(goal.energy) * pairs;
  return common + path * pencil.solveFlops / 2 + projectedCost(pencil, pairs, order, 2 * order * path);
}

double firstPassBytes(const SplitPencil& pencil, const Choice& choice, long long count, long long below,
                      const ReductionGoal& goal) {
  if (choice.method == Method::shiftInvert) return 0;
  const Decomposition& decomposition = pencil.decomposition;
  const Comm& comm = pencil.comm;
  const double atPole = 2 * partsOf(pencil.field) * FactorMemory(decomposition).fronts;
  // The complex top separator, with the copies that MUMPS makes of it, and the fronts under it.
  constexpr double poles = 3;
  constexpr double copiesOfTop = 4;
  const double top = copiesOfTop * sizeof(Complex) * decomposition.sharedEntries / comm.size();
  const double rows = sizeof(double) * comm.max(pencil.rows());
  if (choice.method == Method::rfKrylov) {
    constexpr double morePoles = 4;
    return morePoles * top + atPole + 2 * vectorsEachColumn * usualBlock * rows;
  }

  double squares = 0;
  for (const Subdomain& subdomain : decomposition.subdomains)
    squares += square(static_cast<double>(subdomain.boundary()));
  const double condensed = 2 * sizeof(double) * comm.max(squares);
  const double interface = sizeof(double) * static_cast<double>(decomposition.interface.size) / comm.size();
  const double onInterface =
      sizeof(double) * comm.max(static_cast<double>(decomposition.interface.tree->factorEntries()));
  const auto all = static_cast<double>(count);
  const double pairs =
      choice.sampling != Sampling::none ? all : all / std::max(1.0, std::ceil(all / longestForRfDdes(pencil)));
  const double samples = choice.sampling != Sampling::none ? samplesFor(pencil, pairs, goal) : 0;
  const double basis = samples > 0 ? samples / 3 : localBasis(pencil, pairs, static_cast<double>(below) + all - pairs);
  const double projected = interface + sizeof(double) * basis * decomposition.parts() / comm.size();
  const double building = samples > 0 ? samples * rows : poles * top + atPole;
  const double solving = onInterface + projected * (pairs + 2 * std::min(pairs, 1000.0));
  const double expanding = pairs * (rows + 2 * projected);
  constexpr double withGaps = 1.2;  // The subdomains leave many in the heap.
  return withGaps * ((choice.sampling == Sampling::allLevels ? 0 : condensed) + basis * rows +
                     std::max({building, solving, expanding}));
}

}  // namespace RFDDES
