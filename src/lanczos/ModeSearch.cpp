#include "lanczos/ModeSearch.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "lanczos/ClusterRun.hpp"
#include "lanczos/ShiftRun.hpp"
#include "support/Numbers.hpp"
#include "tuning/RunCosts.hpp"
#include "tuning/SingleRuns.hpp"

namespace RFDDES {
namespace {

/// The counts by inertia inside the subinterval. They only guide the search: one that contradicts the pairs found,
/// because its shift is within rounding of one, is forgotten.
class Ledger {
 public:
  Ledger(const Subinterval& subinterval, const std::vector<double>& found, int parts)
      : found_(found),
        parts_(parts),
        below_{{subinterval.lower.shift, subinterval.lower.below}, {subinterval.upper.shift, subinterval.upper.below}} {
  }

  void record(const Inertia& inertia) {
    if (inertia.shift > below_.begin()->first && inertia.shift < below_.rbegin()->first) {
      below_[inertia.shift] = inertia.below;
    }
  }

  /// The lowest run of neighbouring segments with missing pairs, up to `most` of them unless the first has more.
  Segment next(long long most) {
    forgetContradictions();
    Segment segment;
    for (auto left = below_.begin(); std::next(left) != below_.end(); ++left) {
      const long long missing = missingAfter(left);
      if (segment.missing > 0 && (missing <= 0 || segment.missing + missing > most)) break;
      if (missing <= 0) continue;
      if (segment.missing == 0) segment.lower = left->first;
      segment.upper = std::next(left)->first;
      segment.missing += missing;
    }
    return segment;
  }

 private:
  using Position = std::map<double, long long>::const_iterator;

  [[nodiscard]] long long missingAfter(Position left) const {
    const auto right = std::next(left);
    const auto inside = [&](double value) { return value >= left->first && value < right->first; };
    return right->second - left->second - parts_ * std::count_if(found_.begin(), found_.end(), inside);
  }

  void forgetContradictions() {
    for (auto left = below_.cbegin(); below_.size() > 2 && std::next(left) != below_.end();) {
      if (missingAfter(left) >= 0) {
        ++left;
        continue;
      }
      if (std::next(left, 2) != below_.end()) below_.erase(std::next(left));
      if (left != below_.begin()) below_.erase(left);
      left = below_.begin();
    }
  }

  const std::vector<double>& found_;
  int parts_;  ///< How often the counts have each of those.
  std::map<double, long long> below_;
};

/// Halfway on a scale that is logarithmic over the top three decades of a segment.
double logarithmicMiddle(const Segment& segment) {
  const double linear = 1e-3 * std::max(std::abs(segment.lower), std::abs(segment.upper));
  return linear * std::sinh((std::asinh(segment.lower / linear) + std::asinh(segment.upper / linear)) / 2);
}

/// The share of a segment that has the share `below` of its eigenvalues, if the logarithm of their number rises by
/// `growth` while their values rise by the factor `range`.
double shareHolding(double below, double growth, double range) {
  constexpr double onPlates = 2.0 / 3;
  constexpr double onSolids = 1.5;
  return range > 1 ? std::pow(below, 1 / std::clamp(growth / std::log(range), onPlates, onSolids)) : 0.5;
}

/// How far up a segment at the bottom of the spectrum its shift should be. The benchmarks take the fewest vectors with
/// a little over half of the eigenvalues below it. The first and the last show as what power their number grows.
/// Without the first, the last and the whole spectrum do.
double shareAtBottom(const SearchHints& hints, const Subinterval& subinterval, const Pencil& pencil) {
  constexpr double below = 0.55;
  if (hints.reciprocal) return below;
  const auto count = static_cast<double>(subinterval.count());
  const double top = subinterval.upper.shift;
  if (!subinterval.isPresumed)
    return shareHolding(below, std::log(count), top / (subinterval.lower.shift + subinterval.lower.nearest));
  constexpr double belowByWhole = 0.61;
  constexpr double flattening = 0.8;  // Thin parts are solids only at the top of their spectrum.
  return shareHolding(belowByWhole, flattening * std::log(static_cast<double>(pencil.size) / count),
                      pencil.scales.typicalRatio / top);
}

class Search {
 public:
  Search(Shifts& shifts, const Subinterval& subinterval, const SearchGoal& goal, const SearchHints& hints, Modes& modes,
         Random& random, Monitor& monitor)
      : shifts_(shifts),
        size_(shifts.pencil, hints.projected),
        parts_(partsOf(shifts.pencil.field)),
        hints_(hints),
        subinterval_(subinterval),
        goal_(goal),
        modes_(modes),
        random_(random),
        monitor_(monitor),
        ledger_(subinterval, modes.values, parts_) {
    size_.hasWideRegisters = !shifts.pencil.comm.any(!size_.hasWideRegisters);
  }

  void complete() {
    const int mostStalls = subinterval_.isPresumed ? 1 : 10;
    if (!runInSingle() && hints_.shift) runFromEnd(*hints_.shift);
    for (Segment segment; stalls_ < mostStalls && (segment = next()).missing > 0;) {
      if (placeShift(segment)) run(segment, aim());
    }
  }

 private:
  /// Runs from a rounded factor below the spectrum, if that can serve and is the quickest way. Returns whether it has.
  ///
  /// A factor at a shift among the eigenvalues does not stand rounding. Without pivoting it has a small pivot wherever
  /// an eigenvalue of the leading block crosses the shift, and on a 3D grid its Ritz vectors have errors of 0.1. With
  /// an exact factor and a basis in single precision, the final correction costs all that the basis saves.
  bool runInSingle() {
    // The largest eigenvalue of the operator multiplies its rounding errors. A new shift keeps that small, and hardly
    // slows the run.
    constexpr double largestGain = 1e5;
    constexpr double beneath = 0.0237;
    const Segment segment = next();
    if (!goal_.againstSingle || hints_.reciprocal || aim() != Aim::bottom) return false;
    if (segment.missing == 0 || segment.missing != subinterval_.count()) return false;
    const double width = segment.upper - segment.lower;
    Shifts::Factor atHand = hints_.shift ? shifts_.aliveAt(*hints_.shift) : nullptr;
    if (atHand && atHand->isRounded && !(largestGain * std::abs(atHand->inertia.nearest) > width)) atHand.reset();
    if (!hints_.prefersSingle && !singlePays(size_, segment.missing, kindOf(atHand.get()))) return false;
    if (const char* reason = goal_.againstSingle(width)) {
      monitor_.note(text("Lanczos ran in double precision where ", reason, "."));
      return false;
    }
    if (!shifts_.rounds) return false;
    const double shift =
        kindOf(atHand.get()) == AtHand::rounded ? atHand->inertia.shift : segment.lower - beneath * width;
    atHand.reset();
    factor_ = shifts_.factorNear(shift, -perturbation * width, Shifts::Use::iteration);
    run(segment, Aim::end);
    return true;
  }

  /// Runs from the factor that counted at one end, if that is quicker than factoring again.
  void runFromEnd(double shift) {
    const Segment segment = next();
    if (aim() != Aim::bottom || segment.missing > largestSlice(size_, Aim::bottom)) return;
    if (const Shifts::Factor atHand = shifts_.aliveAt(shift); atHand && atHand->isRounded) return;
    const double surcharge = runCost(size_, segment.missing, Aim::end) - runCost(size_, segment.missing, Aim::bottom);
    if (segment.missing == 0 || hints_.digitsLeft * surcharge > factorCost(size_)) return;
    factor_ = shifts_.factorNear(shift, perturbation * (shift - subinterval_.centre()));
    run(segment, Aim::end);
  }

  /// Where about that share of the eigenvalues of a segment can be expected to lie below.
  [[nodiscard]] double inside(const Segment& segment, double share) const {
    if (hints_.reciprocal) return 1 / ((1 - share) / segment.lower + share / segment.upper);
    return segment.lower + share * (segment.upper - segment.lower);
  }

  [[nodiscard]] Aim aim() const {
    return subinterval_.lower.below == 0 && modes_.size() == 0 && stalls_ == 0 ? Aim::bottom : Aim::middle;
  }
  Segment next() { return ledger_.next(largestSlice(size_, aim())); }

  /// Factors in a segment. Returns false if that has only divided it, so that the next one must be asked for.
  bool placeShift(const Segment& segment) {
    constexpr double roundings = 1e4;  // Shifts that are fewer apart do not divide anything.
    constexpr double cluster = 1e-5;   // A segment this narrow, relatively, goes to one run however many it holds.
    constexpr int cutsEachRun = 8;     // Enough to find one eigenvalue in three decades. Each stall earns as many more.
    constexpr int fewPairs = 4;        // So few converge from any distance.
    const double width = segment.upper - segment.lower;
    const double magnitude = std::max(std::abs(segment.lower), std::abs(segment.upper));
    const double finest = roundings * shifts_.scales.resolution(magnitude);
    const auto factorAt = [&](double shift) {
      constexpr double scatter = 1e-2;  // Round fractions of a subinterval hit the eigenvalues of model problems.
      constexpr double step = 3e-3;     // About the spacing of the eigenvalues in a slice.
      factor_.reset();
      // Reciprocals crowd towards 0, so the room there is far less than the width.
      const double room = hints_.reciprocal ? std::min(width, std::abs(shift)) : width;
      factor_ = shifts_.factorNear(shift + room * scatter * random_.shared(), std::max(room * step, finest));
      ledger_.record(factor_->inertia);
      ++cuts_;
    };

    const bool mayCut = cuts_ < cutsEachRun * (1 + stalls_) && width > finest;
    if (segment.missing > largestSlice(size_, aim()) && mayCut && width > cluster * magnitude) {
      const double slices = std::ceil(static_cast<double>(segment.missing) / sliceSizeFor(size_));
      factorAt(cuts_ > 1 && cuts_ % 2 == 0 ? logarithmicMiddle(segment) : inside(segment, 1 / slices));
      return false;
    }

    const double share = aim() == Aim::bottom ? shareAtBottom(hints_, subinterval_, shifts_.pencil) : 0.5;
    factorAt(inside(segment, share));
    // A shift with every missing pair on one side may be far from all of them.
    const Segment narrowed = ledger_.next(segment.missing);
    if (narrowed.missing == segment.missing && narrowed.upper - narrowed.lower < width && mayCut &&
        (stalls_ > 0 || (width > magnitude / 2 && segment.missing > fewPairs))) {
      factorAt(logarithmicMiddle(narrowed));
      return false;
    }
    return true;
  }

  /// The start's pairs in a segment, if they are at least half of those that are missing.
  Modes takeStart(const Segment& segment) {
    if (hints_.start == nullptr) return {};
    const auto isInside = [&](double value) { return segment.lower < value && value < segment.upper; };
    Modes rough = hints_.start->extract(mapped(hints_.start->values, isInside));
    return 2LL * parts_ * rough.size() >= segment.missing ? std::move(rough) : Modes();
  }

  /// Replaces columns of a random block by mixtures of rough eigenvectors, which its Krylov space then holds after a
  /// few steps. Some columns stay random, for the pairs that those lack.
  void guide(const View& block, Modes rough, const Segment& segment) const {
    const auto lacking =
        static_cast<int>(std::clamp<long long>(segment.missing / parts_ - rough.size(), 0, block.columns / 4));
    const View guided = block.columnRange(0, std::min(rough.size(), block.columns - lacking));
    constexpr double noise = 1e-6;  // It keeps the block at full rank if the start repeats itself.
    scale(guided, noise);
    addCombination(1, rough.vectors.blocks(), Random(0, 0).block(rough.size(), guided.columns), guided);
    scaleRows(guided, mapped(shifts_.pencil.massDiagonal, [](double mass) { return std::sqrt(mass); }));
  }

  void run(const Segment& segment, Aim aim) {
    // A run is cut off at about twice what it should need, and after each stall a little later.
    constexpr int vectorsEachPair = 3;
    constexpr int spareSteps = 30;
    constexpr int stepsEachStall = 5;
    const long long wanted = std::min(segment.missing, largestSlice(size_, this->aim()));
    const long long pairs = shifts_.pencil.pairsIn(wanted);
    Modes rough = takeStart(segment);
    const bool isGuided = rough.size() > 0;
    const int blockSize = std::max(blockSizeFor(size_, pairs, aim, isGuided), leastBlockSize_);
    const std::shared_ptr<Store>& store = shifts_.pencil.store;
    const double bytes = sizeof(double) * vectorsEachColumn * blockSize * shifts_.pencil.rows();
    const Tenant work(store, store ? std::max(0.0, bytes - store->reserve()) : 0, Tenant::Kind::vectors);
    Dense start = random_.block(shifts_.pencil.rows(), blockSize);
    if (isGuided) guide(start, std::move(rough), segment);
    int expected = expectedVectors(pairs, aim, blockSize);
    // The error of a start is mostly along distant eigenvectors, which the first step removes.
    if (isGuided) expected -= static_cast<int>((1 - hints_.digitsLeft / 2) * static_cast<double>(expected - pairs));
    const int most = static_cast<int>(vectorsEachPair * pairs) + (spareSteps + stepsEachStall * stalls_) * blockSize;
    RunPlan plan{std::move(start), expected, most};
    const Segment sought{segment.lower, segment.upper, shifts_.pencil.pairsIn(segment.missing)};
    RunResult result = runAtShift(shifts_.pencil, *factor_, sought, subinterval_, goal_, modes_, std::move(plan));
    monitor_.count("Lanczos Vectors", parts_ * result.lanczosVectors);
    if (factor_->isRounded) monitor_.count("Single Precision Vectors", parts_ * result.lanczosVectors);
    monitor_.detail(text("Lanczos for ", sought.missing, " pairs found ", result.modes.size(), " with ",
                         result.lanczosVectors, " vectors in blocks of ", blockSize, "."));

    // The copies of a multiple eigenvalue come one block at a time.
    constexpr int growth = 4;
    constexpr int lanes = 8;
    const long long left = sought.missing - result.modes.size();
    const auto wider =
        static_cast<int>(std::min<long long>({left + lanes - 1, growth * blockSize, widestBlockFor(size_)}));
    leastBlockSize_ = result.blockTooNarrow ? wider / lanes * lanes : 0;
    stalls_ = result.modes.size() > 0 ? 0 : stalls_ + 1;
    cuts_ = 0;
    modes_.append(std::move(result.modes));
    monitor_.progress(text("Found ", modes_.size(), " of ", subinterval_.count() / parts_, " eigenpairs."));
  }

  Shifts& shifts_;
  PencilSize size_;
  int parts_;  ///< The real eigenpairs, which inertia counts, that one of those found stands for.
  const SearchHints& hints_;
  const Subinterval& subinterval_;
  const SearchGoal& goal_;
  Modes& modes_;
  Random& random_;
  Monitor& monitor_;
  Ledger ledger_;
  Shifts::Factor factor_;
  int stalls_ = 0;  ///< Runs in a row that found nothing.
  int cuts_ = 0;    ///< Factorisations since the last run.
  int leastBlockSize_ = 0;
};

}  // namespace

void searchModes(Shifts& shifts, const Subinterval& subinterval, const SearchGoal& goal, const SearchHints& hints,
                 Modes& modes, Random& random, Monitor& monitor) {
  const long long before = shifts.tally.factorisations;
  if (subinterval.isWhole()) {
    Search(shifts, subinterval, goal, hints, modes, random, monitor).complete();
  } else {
    sampleCluster(shifts, subinterval, modes, random, monitor);
  }
  monitor.count("Lanczos Factorisations", shifts.tally.factorisations - before);
}

}  // namespace RFDDES
