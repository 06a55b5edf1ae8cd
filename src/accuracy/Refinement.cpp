#include "accuracy/Refinement.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "accuracy/Assessment.hpp"
#include "accuracy/Bounds.hpp"
#include "accuracy/Overlaps.hpp"
#include "lanczos/ModeSearch.hpp"
#include "lanczos/RayleighRitz.hpp"

namespace RFDDES {
namespace {

/// A shift in the widest gap, and its width, between the few values nearest to `centre`.
std::pair<double, double> widestGapNear(std::vector<double> values, double centre) {
  constexpr std::ptrdiff_t neighbours = 4;
  std::sort(values.begin(), values.end());
  const auto place = std::lower_bound(values.begin(), values.end(), centre) - values.begin();
  std::pair<double, double> widest{centre, 0};
  for (auto k = std::max<std::ptrdiff_t>(1, place - neighbours); k < length(values) && k <= place + neighbours; ++k) {
    const double gap = values[k] - values[k - 1];
    if (gap > widest.second) widest = {values[k - 1] + gap / (1 + unround), gap};
  }
  return widest;
}

class Refiner {
 public:
  Refiner(const SplitPencil& pencil, const Subinterval& subinterval, const Accuracy& accuracy, FirstPass pass)
      : pencil_(pencil), subinterval_(subinterval), accuracy_(accuracy), factor_(std::move(pass.factor)) {
    state_.modes.vectors = Panels(pencil.rows());
    admit(std::move(pass.modes));
  }

  [[nodiscard]] std::string failure() const {
    if (state_.modes.size() != subinterval_.count()) {
      return text(state_.modes.size(), " eigenvalues were found where inertia counts ", subinterval_.count(), ".");
    }
    const std::vector<bool> poor = inaccurate();
    if (const auto count = std::count(poor.begin(), poor.end(), true); count > 0) {
      return text(count, " of ", poor.size(), " eigenpairs miss the tolerance, by a factor of up to ", worst(), ". ",
                  worstPair());
    }

    return {};
  }

  void correctWhileItHelps(Monitor& monitor) {
    constexpr int mostSteps = 12;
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
      if (!(worst() < before / 2) && 2 * std::count(still.begin(), still.end(), true) > count) return;
    }
  }

  /// A factor far from some pairs overrates their errors along the eigenvectors near its shift, and hardly corrects
  /// the others. If they are near each other, one more factor is far cheaper than finding them again.
  void correctFromNearby(Monitor& monitor) {
    const std::vector<bool> poor = inaccurate();
    std::vector<double> values;
    for (int j = 0; j < length(poor); ++j) {
      if (poor[j]) values.push_back(state_.modes.values[j]);
    }
    if (values.empty() || state_.modes.size() != subinterval_.count() || !subinterval_.isWhole()) return;
    std::sort(values.begin(), values.end());
    const double centre = values[values.size() / 2];
    const auto [shift, gap] = widestGapNear(state_.modes.values, centre);
    constexpr double nearer = 4;
    const double reach = std::max(std::abs(values.front() - shift), std::abs(values.back() - shift));
    if (!(gap > 0) || nearer * reach > std::abs(centre - factor_->inertia.shift)) return;
    const auto farther = std::exchange(factor_, pencil_.factorNear(shift, gap / 10));
    correctWhileItHelps(monitor);
    factor_ = farther;
  }

  void searchForTheRest(const Accuracy& aim, Random& random, Monitor& monitor) {
    take(inaccurate());
    monitor.progress(
        text("Searching the whole pencil for ", subinterval_.count() - state_.modes.size(), " eigenpairs."));
    monitor.count("Pairs Left to Lanczos", subinterval_.count() - state_.modes.size());
    std::vector<bool> fresh(state_.modes.size(), false);
    SearchGoal goal = aim.searchGoal(pencil_.scales, pencil_.scales.smallestRatio);
    goal.overlap = 0;  // This is the last resort.
    const auto last = searchModes(pencil_, subinterval_, goal, state_.modes, random, monitor);
    // A shift next to an eigenvalue can make exact pairs look inaccurate, however often they are found again.
    const int firstNew = length(fresh);
    if (!factor_ || (last && magnification(*factor_, firstNew) > 100 * magnification(*last, firstNew))) factor_ = last;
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
    leaveEigenvalue(modes.values);
    std::vector<Quality>& qualities = state_.qualities;
    std::vector<bool> broken;
    const double next = subinterval_.isWhole() ? subinterval_.upper.shift : infinity;
    for (Quality& quality : assess(pencil_, *factor_, accuracy_, next, modes)) {
      quality.block += measured_;
      broken.push_back(!std::isfinite(quality.error + quality.vectorError + quality.backwardError));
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

  /// The last shift of a search may be all but on an eigenvalue. Rounding errors along its vector would then be all
  /// that a solve shows of pairs far from it, so the factor moves in among those.
  void leaveEigenvalue(const std::vector<double>& all) {
    constexpr double mostMagnification = 1e10;
    std::vector<double> values;
    std::copy_if(all.begin(), all.end(), std::back_inserter(values),
                 [&](double v) { return subinterval_.contains(v); });
    if (values.empty() || !subinterval_.isWhole()) return;
    std::sort(values.begin(), values.end());
    const double centre = values[values.size() / 2];
    const Inertia& now = factor_->inertia;
    if (std::abs(centre - now.shift) <= mostMagnification * std::abs(now.nearest)) return;
    const auto [shift, gap] = widestGapNear(values, centre);
    if (gap > 0) factor_ = pencil_.factorNear(shift, gap / 10);
  }

  /// By how much a solve with the factor magnifies the rounding errors in the residuals of the pairs from `first` on.
  [[nodiscard]] double magnification(const ShiftedFactor& factor, int first) const {
    double nearest = infinity;
    double farthest = 0;
    for (int j = 0; j < state_.modes.size(); ++j) {
      const double distance = std::abs(state_.modes.values[j] - factor.inertia.shift);
      nearest = std::min(nearest, distance);
      if (j >= first) farthest = std::max(farthest, distance);
    }
    return farthest / nearest;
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
    for (int j = 0; j < length(result); ++j)
      result[j] = accuracy_.shortfall(state_.modes.values[j], state_.qualities[j]);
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
  const Subinterval& subinterval_;
  const Accuracy& accuracy_;
  std::shared_ptr<ShiftedFactor> factor_;
  Refined state_;
  int measured_ = 0;  ///< The pairs so far, which keeps the numbers of their blocks apart.
};

}  // namespace

Refined inspect(const SplitPencil& pencil, const Subinterval& subinterval, const Accuracy& accuracy, FirstPass pass) {
  return Refiner(pencil, subinterval, accuracy, std::move(pass)).finish();
}

Refined refine(const SplitPencil& pencil, const Subinterval& subinterval, const Accuracy& accuracy, FirstPass pass,
               Random& random, Monitor& monitor) {
  constexpr int mostSearches = 4;
  monitor.count("Pairs Left to Lanczos", 0);
  Refiner refiner(pencil, subinterval, accuracy, std::move(pass));
  std::pair<long long, double> before;
  for (int searches = 0;; ++searches) {
    if (searches > 0) refiner.unlock();
    refiner.correctWhileItHelps(monitor);
    if (searches == 0) refiner.correctFromNearby(monitor);
    refiner.dropOutsiders();
    if (refiner.failure().empty()) return std::move(refiner).finish();
    const auto [accurate, worst] = refiner.standing();
    // The first search is not judged, since it may start from nothing but a better shift.
    const bool gained = searches < 2 || accurate > before.first || worst < before.second / 2;
    if (!gained || searches == mostSearches) {
      Refined refined = std::move(refiner).finish();
      refined.failure += gained ? text(" The solver gave up after ", searches, " searches of the whole pencil.")
                                : " The solver gave up when another search of the whole pencil gained nothing.";
      return refined;
    }
    before = {accurate, worst};
    refiner.searchForTheRest(searches == 0 ? accuracy : accuracy.stricter(), random, monitor);
  }
}

}  // namespace RFDDES
