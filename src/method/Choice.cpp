#include "method/Choice.hpp"

#include <algorithm>
#include <cmath>

#include "method/SampledRfDdes.hpp"
#include "tuning/RfDdesCosts.hpp"
#include "tuning/RunCosts.hpp"
#include "tuning/SingleRuns.hpp"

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
                                        subinterval.lower.shift - jitter * justBelow * subinterval.width()));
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

/// The bases of these methods stay in memory, and their sizes are known only roughly.
bool fits(const SplitPencil& pencil, const Choice& choice) {
  constexpr double margin = 1.3;
  return choice.bytes == 0 || !pencil.store || margin * choice.bytes + pencil.store->reserve() <= pencil.store->room();
}

/// Why a method other than Lanczos on the whole pencil would gain nothing in a subinterval; null if it may.
const char* obstacle(const Choice& choice, const SplitPencil& pencil, const Form& form, const Subinterval& subinterval,
                     const Settings& settings) {
  if (!subinterval.isWhole()) return "only a part of a cluster is wanted";
  // Lanczos keeps the constraints to rounding, and only then are the vectors orthogonal in the caller's K.
  if (form.hasSupports) return "multipliers hold the structure";
  if (pencil.feelsMassNoise(std::max(-subinterval.lower.shift, subinterval.upper.shift))) {
    return "the eigenvalues are so large that rounding in M would disturb it";
  }
  if (!fits(pencil, choice) && pencil.store->isBinding) return "its bases would not fit in memory";
  const bool adapts = choice.method == Method::rfDdes && settings.refine && !settings.localEigenvectors;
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
const char* againstSampling(const Form& form, const Subinterval& subinterval, const Settings& settings) {
  if (subinterval.count() == 0) return "there is no eigenvalue";
  if (form.buckling) return "the problem is one of buckling";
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

/// With the memory that it needs for the subintervals.
Choice weighed(Choice choice, const SplitPencil& pencil, const std::vector<Subinterval>& subintervals,
               const Accuracy& accuracy) {
  long long count = 0;
  for (const Subinterval& subinterval : subintervals) count += subinterval.count();
  if (count == 0) return choice;
  const bool samples = choice.sampling != Sampling::none;
  choice.bytes = firstPassBytes(pencil, choice, count, subintervals[0].lower.below,
                                samples ? reductionGoalFor(pencil, subintervals[0], accuracy) : ReductionGoal());
  return choice;
}

Choice fastest(const SplitPencil& pencil, const Form& form, const std::vector<Subinterval>& subintervals,
               long long others, const Accuracy& accuracy, const Settings& settings) {
  if (settings.method == Method::rfKrylov) return {settings.method};
  if (pencil.decomposition.parts() == 0) return {Method::shiftInvert};
  if (settings.method != Method::automatic && settings.method != Method::rfDdes) return {settings.method};
  if (tunesComplexFilter(settings)) return {Method::rfDdes};
  if (form.buckling) return {lanczosFindsLoads(settings) ? Method::shiftInvert : Method::rfDdes};

  long long count = 0;
  for (const Subinterval& subinterval : subintervals) count += subinterval.count();
  const long long below = count > 0 ? subintervals[0].lower.below : 0;
  const bool samples = subintervals.size() == 1 && againstSampling(form, subintervals[0], settings) == nullptr;
  if (settings.recursion.value_or(false)) return {Method::rfDdes, samples ? Sampling::allLevels : Sampling::none};

  Choice best{Method::rfDdes};
  double least = infinity;
  const auto consider = [&](const Choice& choice, double cost) {
    if (!(cost <= least && cost < infinity && fits(pencil, weighed(choice, pencil, subintervals, accuracy)))) return;
    best = choice;
    least = cost;
  };
  // Vectors that never meet need more digits. A few steps give them to Lanczos, but RF-DDES needs many corrections.
  constexpr double forVectors = 1.6;
  consider(best, (std::isinf(accuracy.vectorError) ? 1 : forVectors) * rfDdesCost(pencil, count, below));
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
    least += joiningCost(pencil, count, others);
    consider({Method::shiftInvert}, searchCost(pencil, count, below == 0 ? Aim::bottom : Aim::middle));
  }
  return best;
}

}  // namespace

bool mayRound(const SplitPencil& pencil, const Form& form, const Accuracy& accuracy, const Settings& settings) {
  return considersSingle(pencil, form, settings) && accuracy.againstSingle(pencil.scales) == nullptr;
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

Choice chooseMethod(const SplitPencil& pencil, const Form& form, const std::vector<Subinterval>& subintervals,
                    const Accuracy& accuracy, const Settings& settings) {
  return weighed(fastest(pencil, form, subintervals, 0, accuracy, settings), pencil, subintervals, accuracy);
}

Choice chooseMethod(const SplitPencil& pencil, const Form& form, const Subinterval& subinterval, long long others,
                    const Accuracy& accuracy, const Settings& settings, Monitor& monitor) {
  const Choice chosen =
      weighed(fastest(pencil, form, {subinterval}, others, accuracy, settings), pencil, {subinterval}, accuracy);
  if (chosen.method == Method::shiftInvert) return chosen;
  if (const char* reason = obstacle(chosen, pencil, form, subinterval, settings)) {
    monitor.note(text("Shift-and-invert Lanczos ran instead of ", nameOf(chosen.method), " where ", reason, "."));
    return {Method::shiftInvert};
  }
  if (chosen.method == Method::rfDdes && settings.recursion.value_or(false) && chosen.sampling == Sampling::none) {
    monitor.count("Recursive Solves", 0);
    monitor.note(text("RF-DDES ran without recursion where ", againstSampling(form, subinterval, settings), "."));
  }
  return chosen;
}

}  // namespace RFDDES
