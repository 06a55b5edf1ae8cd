#include "spectrum/Planning.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "RFDDES_Errors.hpp"
#include "lanczos/RunCosts.hpp"
#include "spectrum/RfDdesCosts.hpp"
#include "support/Machine.hpp"

namespace RFDDES {
namespace {

/// The basis of a subdomain takes two or three vectors for each local eigenvalue in the subinterval or just below it,
/// and costs the cube of their number. Null spaces bring that about, and so do multipliers, which lie on the interface
/// and leave the subdomains unconstrained.
bool swampsASubdomain(const SplitPencil& pencil, const Subinterval& subinterval) {
  constexpr int alwaysCheap = 400;
  constexpr int leastReduction = 5;
  constexpr double justBelow = 0.1;  // Of the width. The expansion must resolve the eigenvalues that near.
  const std::vector<Subdomain>& subdomains = pencil.decomposition.subdomains;
  const auto tooManyAbove = [&](const std::vector<int>& below) {
    bool found = false;
    for (int j = 0; j < length(subdomains); ++j) {
      const int count = subinterval.upper.interiorBelow[j] - below[j];
      found = found || count > std::max(alwaysCheap, subdomains[j].interior / leastReduction);
    }
    return pencil.comm.any(found);
  };
  return tooManyAbove(std::vector<int>(subdomains.size(), 0)) &&
         tooManyAbove(interiorNegatives(pencil.decomposition,
                                        subinterval.lower.shift - unround * justBelow * subinterval.width()));
}

/// In a lattice with edge states every cut makes more of them. Each lies along the boundary, so the basis of a
/// subdomain needs all directions there and ten vectors for each state, only for them to cancel in the projection.
bool cutsMakeEigenvalues(const SplitPencil& pencil, const Subinterval& subinterval) {
  constexpr long long alwaysCheap = 25;  // For each subdomain.
  long long local = 0;
  for (int j = 0; j < length(pencil.decomposition.subdomains); ++j) local += subinterval.interiorCount(j);
  const long long surplus = pencil.comm.total(local) - subinterval.count();
  return surplus > std::max(subinterval.count(), alwaysCheap * pencil.decomposition.parts());
}

/// Why a method other than Lanczos on the whole pencil would gain nothing in a subinterval; null if it may.
const char* obstacle(Method method, const SplitPencil& pencil, const Subinterval& subinterval,
                     const Settings& settings) {
  if (!subinterval.isWhole()) return "only a part of a cluster is wanted";
  // Lanczos keeps the constraints to rounding, and only then are the vectors orthogonal in the caller's K.
  if (pencil.hasSupports) return "multipliers hold the structure";
  if (pencil.feelsMassNoise(std::max(-subinterval.lower.shift, subinterval.upper.shift))) {
    return "the eigenvalues are so large that rounding in M would disturb it";
  }
  const bool adapts = method == Method::rfDdes && settings.refine && !settings.localEigenvectors;
  if (adapts && swampsASubdomain(pencil, subinterval)) return "a subdomain has too many eigenvalues to be reduced";
  return adapts && cutsMakeEigenvalues(pencil, subinterval) ? "the cuts give the subdomains edge states" : nullptr;
}

bool tunesComplexFilter(const Settings& settings) {
  return settings.quadratureNodes || settings.expansionOrder || settings.localEigenvectors || settings.shift ||
         settings.interfaceTolerance || settings.quadratureGroups || settings.schurSolver != mumpsName ||
         !settings.refine;
}

/// Whether buckling is left to Lanczos.
bool lanczosFindsLoads(const Settings& settings) {
  return settings.method == Method::shiftInvert ||
         (settings.method == Method::automatic && !tunesComplexFilter(settings) && !settings.recursion.value_or(false));
}

/// Why RF-DDES cannot take its bases from samples; null if it can.
const char* againstSampling(const Pencil& pencil, const Subinterval& subinterval, const Settings& settings) {
  if (subinterval.count() == 0) return "there is no eigenvalue";
  if (pencil.reciprocal) return "the problem is one of buckling";
  if (subinterval.lower.below > 0) return "the pencil is not definite at the lower end";
  return tunesComplexFilter(settings) ? "a parameter of the complex filter or of the expansion is set" : nullptr;
}

/// Whether the first pass from samples would leave refinement little to do.
bool samplesSuffice(const Subinterval& subinterval, const Accuracy& accuracy, const ReductionGoal& goal) {
  // The filter passes a further width above the subinterval. If much of the subinterval is empty, that holds too many
  // others.
  constexpr double mostEmpty = 0.25;
  return goal.reachable() && std::isinf(accuracy.vectorError) &&
         std::abs(subinterval.lower.nearest) < mostEmpty * subinterval.width();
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

double widestLoadRatio(const Settings& settings, double massGrowth) {
  // In the plain pencil, all higher load factors crowd just outside the subinterval. Lanczos takes that in its stride.
  // A filter lets them through, and an expansion converges slowly, unless they are a good part of the width away.
  constexpr double forFilters = 4;
  constexpr double forLanczos = 1e5;
  // Rounding blurs the first reciprocal of a slender model. That must stay small beside the last one of its
  // subinterval.
  const double sharp = 0.1 / (epsilon * massGrowth);
  return lanczosFindsLoads(settings) ? std::clamp(sharp, forFilters, forLanczos) : forFilters;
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

Choice chooseMethod(const SplitPencil& pencil, const std::vector<Subinterval>& subintervals, const Accuracy& accuracy,
                    const Settings& settings) {
  if (settings.method == Method::rfKrylov) return {settings.method};
  if (pencil.decomposition.parts() == 0) return {Method::shiftInvert};
  if (settings.method != Method::automatic && settings.method != Method::rfDdes) return {settings.method};
  if (tunesComplexFilter(settings)) return {Method::rfDdes};
  if (pencil.reciprocal) return {lanczosFindsLoads(settings) ? Method::shiftInvert : Method::rfDdes};

  long long count = 0;
  for (const Subinterval& subinterval : subintervals) count += subinterval.count();
  const long long below = count > 0 ? subintervals[0].lower.below : 0;
  const bool samples = subintervals.size() == 1 && againstSampling(pencil, subintervals[0], settings) == nullptr;
  if (settings.recursion.value_or(false)) return {Method::rfDdes, samples ? Sampling::allLevels : Sampling::none};

  Choice best{Method::rfDdes};
  double least = rfDdesCost(pencil, count, below);
  const auto consider = [&](const Choice& choice, double cost) {
    if (!(cost <= least)) return;
    best = choice;
    least = cost;
  };
  if (samples) {
    const ReductionGoal goal = reductionGoalFor(pencil, subintervals[0], accuracy);
    const auto considerSampling = [&](Sampling sampling) {
      consider({Method::rfDdes, sampling}, sampledCost(pencil, count, goal, sampling));
    };
    if (samplesSuffice(subintervals[0], accuracy, goal)) {
      considerSampling(Sampling::subdomains);
      if (settings.recursion.value_or(true)) considerSampling(Sampling::allLevels);
    }
  }
  if (settings.method == Method::automatic) {
    consider({Method::shiftInvert}, searchCost(pencil, count, below == 0 ? Aim::bottom : Aim::middle));
  }
  return best;
}

Choice chooseMethod(const SplitPencil& pencil, const Subinterval& subinterval, const Accuracy& accuracy,
                    const Settings& settings, Monitor& monitor) {
  const Choice chosen = chooseMethod(pencil, {subinterval}, accuracy, settings);
  if (chosen.method == Method::shiftInvert) return chosen;
  if (const char* reason = obstacle(chosen.method, pencil, subinterval, settings)) {
    monitor.note(text("Shift-and-invert Lanczos ran instead of ", nameOf(chosen.method), " where ", reason, "."));
    return {Method::shiftInvert};
  }
  if (chosen.method == Method::rfDdes && settings.recursion.value_or(false) && chosen.sampling == Sampling::none) {
    monitor.count("Recursive Solves", 0);
    monitor.note(text("RF-DDES ran without recursion where ", againstSampling(pencil, subinterval, settings), "."));
  }
  return chosen;
}

Slicing chooseSlicing(const SplitPencil& pencil, long long count, const Choice& choice, bool holdsAll,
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
    throw TooLargeError(text(std::setprecision(3), "The interval holds ", count / pencil.copies,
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
  constexpr double longestSampled = 6000;    // Only the lowest slice can be sampled, so it takes what it can.
  double longest = choice.sampling != Sampling::none && pairs <= longestSampled ? longestSampled
                   : choice.method == Method::rfDdes                            ? longestForRfDdes(pencil)
                   : choice.method == Method::rfKrylov                          ? longestKrylov
                                                                                : longestLanczos;
  if (!holdsAll) longest = std::min(longest, longestHandedOver);
  longest = std::min(longest, std::max(shortestSlice, (limit - held) / (workVectors * vectorBytes)));
  return {groups * static_cast<int>(std::max(1.0, std::ceil(pairs / longest / groups))), groups};
}

}  // namespace RFDDES
