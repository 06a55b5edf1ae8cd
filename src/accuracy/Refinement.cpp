#include "accuracy/Refinement.hpp"

#include <algorithm>
#include <cmath>

#include "accuracy/Assessment.hpp"
#include "accuracy/Bounds.hpp"
#include "accuracy/Overlaps.hpp"
#include "lanczos/ModeSearch.hpp"
#include "lanczos/RayleighRitz.hpp"

namespace RFDDES {
namespace {

/// By how much a new shift must serve better than the factor at hand: before that has been tried, and once it has
/// stopped helping.
constexpr double gainAtFirst = 1e6;
constexpr double gainAfterStall = 10;

bool isFinite(const Quality& quality) {
  return std::isfinite(quality.error + quality.vectorError + quality.backwardError);
}

class Refiner {
 public:
  Refiner(const SplitPencil& pencil, Shifts& shifts, const Subinterval& subinterval, const Accuracy& accuracy,
          Modes modes)
      : pencil_(pencil), shifts_(shifts), subinterval_(subinterval), accuracy_(accuracy) {
    state_.modes.vectors = pencil.noVectors();
    admit(std::move(modes));
  }

  [[nodiscard]] long long missing() const { return pencil_.pairsIn(subinterval_.count()) - state_.modes.size(); }
  [[nodiscard]] bool isComplete() const { return missing() == 0; }

  [[nodiscard]] std::string failure() const {
    if (!isComplete()) {
      return text(state_.modes.size(), " eigenvalues were found where inertia counts ", state_.modes.size() + missing(),
                  ".");
    }
    const std::vector<bool> poor = inaccurate();
    if (const auto count = std::count(poor.begin(), poor.end(), true); count > 0) {
      return text(count, " of ", poor.size(), " eigenpairs miss the tolerance, by a factor of up to ", worst(), ". ",
                  worstPair());
    }

    return {};
  }

  /// Corrects the inaccurate pairs while that helps, from the factor at hand or from a better one.
  void correct(Monitor& monitor) {
    constexpr int mostSteps = 16;
    bool hasMovedInVain = false;
    for (int step = 0; step < mostSteps; ++step) {
      const std::vector<bool> poor = inaccurate();
      const auto count = std::count(poor.begin(), poor.end(), true);
      if (count == 0) return;
      const double before = worst();
      monitor.progress(text("Refining ", count, " eigenpairs."));
      monitor.detail(text("They miss the tolerance by a factor of up to ", before, ". ", worstPair()));

      Modes modes = take(poor);
      admit(corrected(pencil_, *factor_, std::move(modes), state_.modes.vectors));
      ++state_.steps;
      const std::vector<bool> still = inaccurate();
      std::vector<double> values;
      for (int j = 0; j < length(still); ++j) {
        if (still[j]) values.push_back(state_.modes.values[j]);
      }
      hasMovedInVain = hasMovedInVain && 2 * length(values) > count;
      if (worst() < before / 2 || 2 * length(values) <= count) continue;
      // Where pairs are missing, the search for them will make new factors anyway.
      if (std::exchange(hasMovedInVain, true) || missing() > 0) return;
      const Shifts::Factor better = shifts_.factorAmong(subinterval_, state_.modes.values, values, gainAfterStall);
      if (std::exchange(factor_, better) == better) return;
    }
  }

  /// Corrects on towards Accuracy::relativeResidual, but only once.
  void polish(Monitor& monitor) {
    if (relativeResidual_ == 0 || !factor_) return;
    accuracy_.relativeResidual = std::exchange(relativeResidual_, 0);
    correct(monitor);
    dropOutsiders();
    accuracy_.relativeResidual = 0;
  }

  /// Once Lanczos has had its turn, no search would bring vectors nearer to that aim.
  void settleForVectorErrors() { accuracy_.vectorError = infinity; }

  void searchForTheRest(const Accuracy& aim, const SearchHints& hints, Random& random, Monitor& monitor) {
    if (factor_ && factor_->isRounded) monitor.note("Single precision fell short, so the search went on in double.");
    shifts_.rounds = false;
    factor_.reset();
    take(inaccurate());
    monitor.progress(text("Searching the whole pencil for ", missing(), " eigenpairs."));
    monitor.count("Pairs Left to Lanczos", partsOf(pencil_.field) * missing());
    std::vector<bool> fresh(state_.modes.size(), false);
    SearchGoal goal = aim.searchGoal(pencil_.scales, pencil_.scales.smallestRatio);
    goal.overlap = 0;  // This is the last resort.
    searchModes(shifts_, subinterval_, goal, hints, state_.modes, random, monitor);
    fresh.resize(state_.modes.size(), true);
    admit(state_.modes.extract(fresh));
    ++state_.steps;
  }

  /// A vector that is orthogonal to locked ones inherits their errors. Rayleigh-Ritz on all of them removes those.
  void unlock() {
    const std::vector<bool> poor = inaccurate();
    const auto first = std::find(poor.begin(), poor.end(), true);
    if (first == poor.end()) return;
    const double shift = state_.modes.values[first - poor.begin()];
    admit(rayleighRitz(pencil_, take(std::vector<bool>(poor.size(), true)).vectors, shift));
    ++state_.steps;
  }

  void dropAll() { take(std::vector<bool>(state_.modes.size(), true)); }

  /// Pairs outside the subinterval are not its pairs, however accurate.
  void dropOutsiders() {
    std::vector<bool> outside;
    for (const double value : state_.modes.values) outside.push_back(!subinterval_.contains(value));
    if (std::count(outside.begin(), outside.end(), true) > 0) take(outside);
  }

  /// The accurate pairs, and the factor by which the others fall short.
  [[nodiscard]] std::pair<long long, double> standing() const {
    const std::vector<bool> poor = inaccurate();
    return {std::count(poor.begin(), poor.end(), false), worst()};
  }

  Refined finish() && {
    state_.failure = failure();
    state_.orthogonality = orthogonality();
    return std::move(state_);
  }

 private:
  void admit(Modes modes) {
    if (modes.size() == 0) return;
    if (!factor_) {
      const std::vector<double> all = joined<double>({state_.modes.values, modes.values});
      factor_ = shifts_.factorAmong(subinterval_, all, modes.values, gainAtFirst);
    }
    std::vector<Quality>& qualities = state_.qualities;
    std::vector<bool> broken;
    const double next = subinterval_.isWhole() ? subinterval_.upper.shift : infinity;
    for (Quality& quality : assess(pencil_, *factor_, accuracy_, next, modes)) {
      quality.block += measured_;
      broken.push_back(!isFinite(quality));
      if (!broken.back()) qualities.push_back(quality);
    }
    measured_ += modes.size();
    if (std::count(broken.begin(), broken.end(), true) > 0) modes.extract(broken);
    const int firstNew = length(state_.modes.vectors.blocks());
    state_.modes.append(std::move(modes));
    const Overlaps found = overlaps(pencil_, state_.modes, firstNew, accuracy_.allowedOverlap());
    for (int j = 0; j < length(qualities); ++j) {
      qualities[j].orthogonality = std::max(qualities[j].orthogonality, found.orthogonality[j]);
    }
    boundErrors(pencil_, subinterval_, accuracy_, state_.modes, found.coupling, qualities);
  }

  [[nodiscard]] double orthogonality() const {
    double largest = 0;
    for (const Quality& quality : state_.qualities) largest = std::max(largest, quality.orthogonality);
    return largest;
  }

  Modes take(const std::vector<bool>& marked) {
    std::vector<Quality> staying;
    for (int j = 0; j < length(marked); ++j) {
      if (!marked[j]) staying.push_back(state_.qualities[j]);
    }
    state_.qualities = std::move(staying);
    return state_.modes.extract(marked);
  }

  [[nodiscard]] std::vector<double> shortfalls() const {
    std::vector<double> result(state_.qualities.size());
    for (int j = 0; j < length(result); ++j) {
      const double value = state_.modes.values[j];
      const Quality& quality = state_.qualities[j];
      result[j] =
          std::max(accuracy_.shortfall(value, quality), accuracy_.residualShortfall(value, quality, pencil_.scales));
    }
    return result;
  }

  [[nodiscard]] std::vector<bool> inaccurate() const {
    std::vector<bool> result;
    for (const double shortfall : shortfalls()) result.push_back(shortfall > 1);
    return result;
  }

  [[nodiscard]] double worst() const {
    const std::vector<double> all = shortfalls();
    return all.empty() ? 0 : *std::max_element(all.begin(), all.end());
  }

  [[nodiscard]] std::string worstPair() const {
    const std::vector<double> all = shortfalls();
    const auto j = std::max_element(all.begin(), all.end()) - all.begin();
    const Quality& quality = state_.qualities[j];
    const std::vector<double>& values = state_.modes.values;
    return text("The worst is number ",
                std::count_if(values.begin(), values.end(), [&](double v) { return v <= values[j]; }),
                ", with the backward error ", quality.backwardError, ", the relative error ",
                std::max(quality.error, quality.bound) / std::max(std::abs(values[j]), quality.rounding),
                ", the vector error ", quality.drift, " and the orthogonality ", quality.orthogonality, ".");
  }

  const SplitPencil& pencil_;
  Shifts& shifts_;
  const Subinterval& subinterval_;
  Accuracy accuracy_;
  double relativeResidual_ = std::exchange(accuracy_.relativeResidual, 0);  ///< Set aside until polish().
  Shifts::Factor factor_;                                                   ///< Null only while no pair is inaccurate.
  Refined state_;
  int measured_ = 0;  ///< The pairs so far, which keeps the numbers of their blocks apart.
};

}  // namespace

Refined inspect(const SplitPencil& pencil, Shifts& shifts, const Subinterval& subinterval, const Accuracy& accuracy,
                Modes modes) {
  return Refiner(pencil, shifts, subinterval, accuracy, std::move(modes)).finish();
}

Refined refine(const SplitPencil& pencil, Shifts& shifts, const Subinterval& subinterval, const Accuracy& accuracy,
               Modes modes, const SearchHints& hints, Random& random, Monitor& monitor) {
  constexpr int mostSearches = 4;
  monitor.count("Pairs Left to Lanczos", 0);
  Refiner refiner(pencil, shifts, subinterval, accuracy, std::move(modes));
  std::pair<long long, double> before;
  bool hasStartedOver = false;
  for (int searches = 0;; ++searches) {
    if (searches > 0) refiner.unlock();
    refiner.correct(monitor);
    refiner.dropOutsiders();
    if (searches > 0 && refiner.isComplete()) refiner.settleForVectorErrors();
    if (refiner.failure().empty()) refiner.polish(monitor);
    if (refiner.failure().empty()) return std::move(refiner).finish();
    const auto [accurate, worst] = refiner.standing();
    // The first search is not judged, since it may start from nothing but a better shift.
    const bool gained = searches < 2 || accurate > before.first || worst < before.second / 2;
    const bool isStuck = !gained || searches >= mostSearches;
    if (isStuck && accurate > 0 && !std::exchange(hasStartedOver, true)) {
      // In a cluster, pairs pass with vectors so rough that their complement has none that would.
      refiner.dropAll();
    } else if (isStuck) {
      Refined refined = std::move(refiner).finish();
      refined.failure += gained ? text(" The solver gave up after ", searches, " searches of the whole pencil.")
                                : " The solver gave up when another search of the whole pencil gained nothing.";
      return refined;
    }
    before = {accurate, worst};
    refiner.searchForTheRest(searches == 0 ? accuracy : accuracy.stricter(), hints, random, monitor);
  }
}

}  // namespace RFDDES
