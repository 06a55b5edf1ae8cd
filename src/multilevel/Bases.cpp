#include "multilevel/Bases.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// Collective. Adds samples until `excess`, the error over what is allowed, is at most 1 or has stopped falling. Each
/// look costs factorisations of the Gram matrices, so the next is put where the error is expected to pass.
void sampleUntil(Samples& samples, int most, const Monitor& monitor, const std::function<double()>& excess) {
  constexpr int least = 160;          // The polynomials of fewer blocks cannot tell the end of the subinterval.
  constexpr double usualRate = 0.04;  // The logarithm of the gain from one sample, at first.
  constexpr double farthest = 1.7;    // So that a rate that has just set in is measured again.
  constexpr double slowing = 0.75;    // Of the rate, from one look to the next.
  constexpr double leastGain = 1.5;
  int before = 0;
  double previous = infinity;
  for (int next = least, stalls = 0;;) {
    while (samples.size() < next && !samples.diverges()) {
      samples.addBlock();
      monitor.progress(text("Taken ", samples.size(), " samples."));
    }
    const double now = excess();
    monitor.detail(text("With ", samples.size(), " samples, the bases leave ", now, " times the error allowed."));
    stalls = previous < leastGain * now ? stalls + 1 : 0;
    if (!(now > 1) || stalls == 2 || samples.size() >= most || samples.diverges()) return;
    const double rate = std::isfinite(previous)
                            ? slowing * std::log(std::max(previous / now, leastGain)) / (samples.size() - before)
                            : usualRate;
    before = samples.size();
    previous = now;
    next = static_cast<int>(std::min({before + 1 + std::log(now) / rate, farthest * before, 1.0 * most}));
  }
}

/// Collective. The sum of what `errorOf` gives for so many parts of this rank, on its threads.
double summedError(const Comm& comm, int count, const std::function<double(int)>& errorOf) {
  std::vector<double> errors(count);
  comm.together([&] { parallelFor("RFDDES::Multilevel::fit", count, [&](int k) { errors[k] = errorOf(k); }); });
  return comm.sum(std::accumulate(errors.begin(), errors.end(), 0.0));
}

/// The errors of the solves show in how far a Gram matrix is from symmetric.
double asymmetry(const View& matrix) {
  const Dense difference = transposed(matrix);
  add(-1, matrix, difference);
  return largestMagnitude(difference);
}

/// Each part cuts its basis to this share of the mean allowance, which leaves the rest to those that are short of
/// samples.
constexpr double cutShare = 0.5;

double withinReach(double error) {
  return std::max(error, ReductionGoal::finest / 10);
}

}  // namespace

void reduceSubdomains(Flexibility& flexibility, Samples& samples, const ReductionGoal& goal, const Monitor& monitor) {
  const double energy = withinReach(goal.energy);
  const double lostMass = withinReach(goal.mass);
  const Decomposition& decomposition = flexibility.pencil.decomposition;
  const int count = length(decomposition.subdomains);
  const double each = cutShare / decomposition.parts();
  std::vector<ReducedSubdomain> reduced(count);
  std::vector<Fit> bases(count);
  sampleUntil(samples, goal.mostSamples, monitor, [&] {
    const Trial forMass = samples.trial(1);
    const Trial forBasis = samples.trial(0);
    return summedError(decomposition.comm, count, [&](int j) {
      const SampledMass mass = samples.massOf(j);
      const Fit loads = fitBySamples(mass.gram, forMass, each * lostMass, asymmetry(mass.gram));
      bases[j] = fitBySamples(samples.gramOfInterior(j), forBasis, each * energy);
      const Dense onChosen = selectColumns(selectRows(mass.onSamples, loads.chosen), bases[j].chosen);
      reduced[j].onBasis = innerProducts(loads.combinations, product(onChosen, bases[j].combinations));
      reduced[j].onBoundary = innerProducts(loads.combinations, selectRows(mass.onBoundary, loads.chosen));
      return std::max(loads.error / lostMass, bases[j].error / energy);
    });
  });
  decomposition.comm.together([&] {
    parallelFor("RFDDES::Multilevel::reduce", count, [&](int j) {
      reduced[j].vectors = samples.reduceInterior(j, bases[j]);
      reduced[j].orthonormaliser = std::move(bases[j].combinations);
    });
  });
  flexibility.reduce(std::move(reduced));
}

Bases reduceBranches(const Flexibility& flexibility, const std::vector<Branch>& branches, Samples& samples,
                     const ReductionGoal& goal, const Monitor& monitor) {
  const double energy = withinReach(goal.energy);
  const Comm& comm = flexibility.pencil.comm;
  const int root = length(branches) - 1;
  const double each = cutShare * energy / (static_cast<double>(comm.total(root)) + 1);
  // The root comes last, and only rank 0 fits it.
  const int count = comm.rank() == 0 ? root + 1 : root;
  std::vector<Fit> fits(branches.size());
  const auto fitAll = [&](const auto& fit) {
    const Trial trial = samples.trial(0);
    const Dense ofRoot = samples.gramOfBranch(root);
    return summedError(comm, count, [&](int b) {
      fits[b] = b == root ? fit(ofRoot, trial) : fit(samples.gramOfBranch(b), trial);
      return fits[b].error / energy;
    });
  };
  sampleUntil(samples, goal.mostSamples, monitor, [&] {
    return fitAll([&](const View& gram, const Trial& trial) { return fitBySamples(gram, trial, each); });
  });
  fitAll([&](const View& gram, const Trial& trial) { return fitByDirections(gram, trial, each); });

  Fit& shared = fits[root];
  int rank = shared.combinations.columns;
  comm.broadcast(shared.chosen, 0);
  comm.broadcastBytes(&rank, sizeof rank, 0);
  if (comm.rank() > 0) shared.combinations = Dense(length(shared.chosen), rank);
  comm.broadcastBytes(shared.combinations.data, sizeof(double) * shared.chosen.size() * rank, 0);

  Bases bases{std::vector<Dense>(branches.size()),
              std::vector<Dense>(flexibility.pencil.decomposition.subdomains.size())};
  parallelFor("RFDDES::Multilevel::basis", length(branches), [&](int b) {
    const auto combined = [&](const View& rows) {
      return product(selectColumns(rows, fits[b].chosen), fits[b].combinations);
    };
    bases.separators[b] = combined(samples.onInterface(branches[b].separators));
    for (const int j : branches[b].subdomains) bases.interiors[j] = combined(samples.onInterior(j));
  });
  return bases;
}

}  // namespace RFDDES
