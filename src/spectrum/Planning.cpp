#include "spectrum/Planning.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "RFDDES_Errors.hpp"
#include "lanczos/RunCosts.hpp"
#include "support/Machine.hpp"

namespace RFDDES {
namespace {

/// The basis of a subdomain takes two or three vectors for each local eigenvalue in the window or just below it, and
/// costs the cube of their number. Null spaces bring that about, and so do multipliers, which lie on the interface and
/// leave the subdomains unconstrained.
bool swampsASubdomain(const SplitPencil& pencil, const Window& window) {
  constexpr int alwaysCheap = 400;
  constexpr int leastReduction = 5;
  constexpr double justBelow = 0.1;  // Of the width. The expansion must resolve the eigenvalues that near.
  const std::vector<Subdomain>& subdomains = pencil.decomposition.subdomains;
  const auto tooManyAbove = [&](const std::vector<int>& below) {
    bool found = false;
    for (int j = 0; j < length(subdomains); ++j) {
      const int count = window.upper.interiorBelow[j] - below[j];
      found = found || count > std::max(alwaysCheap, subdomains[j].interior / leastReduction);
    }
    return pencil.comm.any(found);
  };
  return tooManyAbove(std::vector<int>(subdomains.size(), 0)) &&
         tooManyAbove(
             interiorNegatives(pencil.decomposition, window.lower.shift - unround * justBelow * window.width()));
}

/// Beyond some dozens of pairs for each subdomain, the local bases cost more than factoring for another slice.
double longestForRfDdes(const SplitPencil& pencil) {
  constexpr double pairsEachSubdomain = 24;
  constexpr double worthFactoring = 600;  // Fewer do not pay for the factorisations,
  constexpr double mostProjected = 2000;  // and more make the projected pencil the larger cost.
  return std::clamp(pairsEachSubdomain * pencil.decomposition.parts(), worthFactoring, mostProjected);
}

/// Collective. RF-DDES on one slice with so many eigenvalues `below` it, in the units of RunCosts.hpp and fitted to the
/// same cases.
double rfDdesCost(const SplitPencil& pencil, double pairs, double below) {
  constexpr double factorisations = 5;  // One at the shift, and a complex one.
  // A subdomain's basis has so many vectors at least, or that share of its boundary, and more for each of its pairs.
  constexpr double leastBasis = 100;
  constexpr double boundaryShare = 0.4;
  constexpr double vectorsEachPair = 8;
  constexpr double vectorsEachBelow = 2;
  constexpr double basisWork = 36;  // On each row, times the square of that.
  // Each pair is solved for in the projected pencil, expanded, and now and then refined.
  constexpr double eachRow = 1500;
  constexpr double solves = 10;

  const auto rows = static_cast<double>(pencil.size);
  double boundaries = 0;
  for (const Subdomain& subdomain : pencil.decomposition.subdomains) boundaries += subdomain.boundary();
  const int parts = pencil.decomposition.parts();
  const double basis = std::max(leastBasis, boundaryShare * pencil.comm.sum(boundaries) / parts) +
                       (vectorsEachPair * pairs + vectorsEachBelow * below) / parts;
  return factorisations * factorCost(pencil) + rows * basisWork * square(basis) +
         pairs * (rows * eachRow + solves * pencil.solveFlops);
}

/// Why a method other than Lanczos on the whole pencil would gain nothing in a window; null if it may.
const char* obstacle(Method method, const SplitPencil& pencil, const Window& window, const Settings& settings) {
  if (!window.isWhole()) return "only a part of a cluster is wanted";
  if (pencil.feelsMassNoise(std::max(-window.lower.shift, window.upper.shift))) {
    return "the eigenvalues are so large that rounding in M would disturb it";
  }
  const bool adapts = method == Method::rfDdes && settings.refine && !settings.localEigenvectors;
  return adapts && swampsASubdomain(pencil, window) ? "a subdomain has too many eigenvalues to be reduced" : nullptr;
}

}  // namespace

int chooseSubdomains(const RowPencil& pencil, const Settings& settings) {
  if (settings.subdomains) return std::min(*settings.subdomains, pencil.size());
  // About this many keep a panel of vectors in the cache, and balance the interior work against the interface work.
  constexpr double unknownsEach = 4000;
  const int ranks = std::max(2, pencil.comm.size());
  // Each rank halves its piece, so a power of two gives subdomains of one size.
  const double halvings = std::max(0.0, std::round(std::log2(pencil.size() / unknownsEach / ranks)));
  return std::min(pencil.size(), ranks << static_cast<int>(halvings));
}

bool separatesWell(const RowPencil& pencil, const SeparatorTree& tree) {
  const auto total = [&](const auto& test) {
    return static_cast<double>(pencil.comm.total(std::count_if(tree.positions.begin(), tree.positions.end(), test)));
  };
  // Every rank holds a full block on the rows above the root, and on most of the root. The first is allowed 25 times
  // the entries of the pencil, which is about the fill of a mesh. A mesh has a root of a few percent, and a random
  // graph of a third.
  constexpr double alwaysCheap = 1000;
  constexpr double fill = 25;
  constexpr double largestRoot = 0.2;
  const double above = total([](const Position& position) { return position.isAboveRoot(); });
  const double root = total([&](const Position& position) { return position.span() == tree.parts; });
  const auto entries = static_cast<double>(pencil.comm.total(pencil.matrices.stiffness.entries()));
  return above < std::max(alwaysCheap, std::sqrt(fill * entries)) &&
         above + root < std::max(2 * alwaysCheap, largestRoot * pencil.size());
}

Method chooseMethod(const SplitPencil& pencil, long long count, long long below, const Settings& settings) {
  const bool decomposed = pencil.decomposition.parts() > 0;
  if (settings.method == Method::rfKrylov) return settings.method;
  if (!decomposed) return Method::shiftInvert;
  if (settings.method != Method::automatic) return settings.method;
  const bool tunesRfDdes = settings.quadratureNodes || settings.expansionOrder || settings.localEigenvectors ||
                           settings.shift || settings.interfaceTolerance || settings.quadratureGroups ||
                           settings.recursion.value_or(false) || settings.schurSolver != mumpsName || !settings.refine;
  if (tunesRfDdes) return Method::rfDdes;

  const double lanczos = searchCost(pencil, count, below == 0 ? Aim::bottom : Aim::middle);
  constexpr double joining = 1.3;  // Slices that are joined must be more accurate, and are moved and measured again.
  const double slices = std::max(1.0, std::ceil(static_cast<double>(count) / longestForRfDdes(pencil)));
  const double pairs = static_cast<double>(count) / slices;
  const double rfDdes = slices * rfDdesCost(pencil, pairs, static_cast<double>(below) + pairs * (slices - 1) / 2);
  return (slices > 1 ? joining : 1) * rfDdes < lanczos ? Method::rfDdes : Method::shiftInvert;
}

Method chooseMethod(const SplitPencil& pencil, const Window& window, const Settings& settings, Monitor& monitor) {
  const Method chosen = chooseMethod(pencil, window.count(), window.lower.below, settings);
  const char* reason = chosen == Method::shiftInvert ? nullptr : obstacle(chosen, pencil, window, settings);
  if (reason == nullptr) return chosen;
  monitor.note(text("Shift-and-invert Lanczos ran instead of ", nameOf(chosen), " where ", reason, "."));
  return Method::shiftInvert;
}

Slicing chooseSlicing(const SplitPencil& pencil, long long count, Method method, bool holdsAll,
                      const Settings& settings) {
  const Comm& comm = pencil.comm;
  const double limit = comm.memoryBudget();
  const double vectorBytes = sizeof(double) * comm.max(pencil.rows());
  // A real and a complex factorisation; and while a slice is solved, about three more vectors for each of its pairs.
  const double factorBytes = 3 * sizeof(double) * pencil.decomposition.factorEntries / comm.size();
  constexpr double workVectors = 3;
  constexpr double shortestSlice = 32;
  const auto pairs = static_cast<double>(count);
  const double held = factorBytes + (holdsAll ? pairs * vectorBytes : 0);
  const double least = held + workVectors * std::min(pairs, shortestSlice) * vectorBytes;
  if (least > limit) {
    throw TooLargeError(text(std::setprecision(3), "The interval holds ", count,
                             " eigenvalues. Solving for them needs about ", least / gibibyte,
                             " GiB of memory on each rank, and there are ", limit / gibibyte,
                             " GiB. Use a shorter interval or more nodes",
                             holdsAll ? ", or ask for the values only or for the vectors slice by slice." : "."));
  }

  // A rank with few rows waits more than it works. Such ranks do better with a copy of the pencil and a slice each.
  constexpr double rowsForOneRank = 20000;
  constexpr double shortestGroupSlice = 150;
  const double spare = std::min(comm.size() / std::ceil(static_cast<double>(pencil.size) / rowsForOneRank),
                                settings.slices ? *settings.slices : pairs / shortestGroupSlice);
  const bool fits = held + spare * factorBytes + workVectors * pairs * vectorBytes < limit;
  // The copies would lack the held rows, in which the residuals must be measured too.
  const int groups =
      pencil.given
          ? 1
          : std::min(comm.size(), settings.sliceGroups.value_or(fits ? std::max(1, static_cast<int>(spare)) : 1));
  if (settings.slices) return {*settings.slices, groups};

  // Lanczos takes many shifts within a slice, but one factor measures all its pairs, and refining may turn them all.
  constexpr double longestLanczos = 1200;
  constexpr double longestKrylov = 400;      // RF-KRYLOV holds one basis for a whole slice.
  constexpr double longestHandedOver = 500;  // Whoever keeps no vectors wants to save memory.
  double longest = method == Method::rfDdes     ? longestForRfDdes(pencil)
                   : method == Method::rfKrylov ? longestKrylov
                                                : longestLanczos;
  if (!holdsAll) longest = std::min(longest, longestHandedOver);
  longest = std::min(longest, std::max(shortestSlice, (limit - held) / (workVectors * vectorBytes)));
  return {groups * static_cast<int>(std::max(1.0, std::ceil(pairs / longest / groups))), groups};
}

}  // namespace RFDDES
