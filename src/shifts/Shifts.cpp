#include "shifts/Shifts.hpp"

#include <algorithm>
#include <cmath>

#include "shifts/Passing.hpp"

namespace RFDDES {

void Shifts::enter() {
  newest_.reset();
  if (countsInPassing(pencil)) kept_.reset();
  alive_.erase(std::remove_if(alive_.begin(), alive_.end(), [](const auto& f) { return f.expired(); }), alive_.end());
  ++tally.factorisations;
  tally.mostAlive = std::max(tally.mostAlive, length(alive_) + 1LL);
}

Shifts::Factor Shifts::aliveAt(double shift, Use use) const {
  for (const auto& entry : alive_) {
    Factor factor = entry.lock();
    if (factor && factor->inertia.shift == shift && (!factor->isRounded || (rounds && use != Use::solve)))
      return factor;
  }
  return nullptr;
}

Counter::Attempt Shifts::attempt(double shift) {
  if (const auto known = attempts_.find(shift); known != attempts_.end()) return known->second;
  if (use_ == Use::count && passages_ >= 0 && countsInPassing(pencil)) {
    newest_.reset();
    ++tally.factorisations;
    const std::optional<Inertia> count = pencil.countInPassing(shift);
    passages_ += count ? 1 : -1;
    if (count) return attempts_[shift] = {count};
  }
  if (use_ == Use::iteration && passages_ >= 0 && rounds) {
    enter();
    const Factor rounded = pencil.tryRounded(shift);
    passages_ += rounded ? 1 : -1;
    if (rounded && rounded->inertia.below == 0) alive_.push_back(newest_ = rounded);
    if (rounded) return attempts_[shift] = {rounded->inertia};
  }
  enter();
  const auto [factor, needsPivoting, clearance] = pencil.tryFactor(shift);
  alive_.push_back(newest_ = factor);
  return attempts_[shift] = {factor ? std::optional(factor->inertia) : std::nullopt, needsPivoting, clearance};
}

std::optional<long long> Shifts::countWithLeeway(double shift, double side) {
  if (const auto known = leewayCounts_.find({shift, side}); known != leewayCounts_.end()) return known->second;
  enter();
  return leewayCounts_[{shift, side}] = pencil.countWithLeeway(shift, side);
}

Shifts::Factor Shifts::factorNear(double shift, double step, Use use) {
  newest_ = aliveAt(shift, use);
  kept_.reset();
  const Wish wish(use_, use);
  for (;;) {
    shift = countNear(shift, step).shift;
    if ((newest_ = aliveAt(shift, use))) return newest_;
    // Only its count is left. That is what later requests get too, so that they repeat this one.
    auto known = attempts_.extract(shift);
    if (known && known.mapped().result->below > 0) use_ = Use::solve;
    if (!attempt(shift).result) continue;
    if (known) attempts_[shift] = known.mapped();
    return newest_;
  }
}

// A solve at the distance d from a pair, and n from the nearest eigenvalue, overrates the error of its value by
// d / n^2. A correction damps the errors of its vector by about d over the width, and magnifies rounding by d / n. So
// the shift with the least d^2 / n serves best.
Shifts::Factor Shifts::factorAmong(const Subinterval& subinterval, std::vector<double> all, std::vector<double> targets,
                                   double gain) {
  // From so many of its widths away, a cluster is one eigenvalue to four digits. None is under a hundred roundings.
  constexpr double beyondCluster = 1e4;
  std::sort(targets.begin(), targets.end());
  const double centre = targets[targets.size() / 2];
  const double cluster = subinterval.isWhole() ? 100 * scales.resolution(centre) : subinterval.width();
  const double spread = std::max(centre - targets.front(), targets.back() - centre) + beyondCluster * cluster;
  const auto harm = [&](double shift, double nearest) { return square(std::abs(shift - centre) + spread) / nearest; };

  Factor best;
  double least = infinity;
  for (const auto& entry : alive_) {
    const Factor factor = entry.lock();
    if (!factor || (factor->isRounded && !rounds)) continue;
    double nearest = std::abs(factor->inertia.nearest);
    for (const double value : all) nearest = std::min(nearest, std::abs(value - factor->inertia.shift));
    if (const double own = harm(factor->inertia.shift, nearest) / gain; own < least) {
      least = own;
      best = factor;
    }
  }

  // The gaps between the values or, for a part of a cluster, the one on the side where it was entered.
  const auto isOutside = [&](double value) { return !subinterval.isWhole() || !subinterval.contains(value); };
  all.erase(std::remove_if(all.begin(), all.end(), isOutside), all.end());
  all.push_back(subinterval.share == Subinterval::Share::highest ? infinity : subinterval.lower.shift);
  all.push_back(subinterval.share == Subinterval::Share::lowest ? -infinity : subinterval.upper.shift);
  std::sort(all.begin(), all.end());
  double shift = centre;
  double step = spread;
  for (int k = 1; k < length(all); ++k) {
    const double margin = std::min((all[k] - all[k - 1]) / (1 + jitter), jitter * spread);
    const double inGap = std::min(std::max(centre, all[k - 1] + margin), all[k] - margin);
    if (!(harm(inGap, margin) < least)) continue;
    least = harm(inGap, margin);
    shift = inGap;
    step = std::copysign(margin / 4, inGap - centre);
    best = nullptr;
  }
  return best ? best : factorNear(shift, step);
}

}  // namespace RFDDES
