#include "lanczos/ModeSearch.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "lanczos/ClusterRun.hpp"
#include "lanczos/ShiftRun.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The counts by inertia inside the window. They only guide the search: one that contradicts the pairs found, because
/// its shift is within rounding of one, is forgotten.
class Ledger {
 public:
  Ledger(const Window& window, const std::vector<double>& found)
      : found_(found), below_{{window.lower.shift, window.lower.below}, {window.upper.shift, window.upper.below}} {}

  void record(const Checkpoint& checkpoint) {
    if (checkpoint.shift > below_.begin()->first && checkpoint.shift < below_.rbegin()->first) {
      below_[checkpoint.shift] = checkpoint.below;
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
    return right->second - left->second - std::count_if(found_.begin(), found_.end(), inside);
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
  std::map<double, long long> below_;
};

/// Halfway on a scale that is logarithmic away from zero.
double logarithmicMiddle(const Segment& segment) {
  const double linear = 1e-3 * std::max(std::abs(segment.lower), std::abs(segment.upper));
  return linear * std::sinh((std::asinh(segment.lower / linear) + std::asinh(segment.upper / linear)) / 2);
}

/// How many pairs to seek from one shift. Each slice costs two factorisations and the steps before Lanczos starts to
/// converge, and within a slice the cost of orthogonalising a vector grows with their number.
int sliceSizeFor(const Pencil& pencil) {
  const double flopsPerRow = pencil.factorFlops / static_cast<double>(pencil.size);
  return static_cast<int>(std::clamp(0.6 * std::sqrt(flopsPerRow), 120.0, 400.0));
}

int blockSizeFor(long long missing) {
  return missing <= 12 ? 8 : missing <= 400 ? 16 : panelWidth;
}

}  // namespace

std::shared_ptr<ShiftedFactor> searchModes(const Pencil& pencil, const Window& window, const SearchGoal& goal,
                                           Modes& modes, Random& random, Monitor& monitor) {
  if (!window.isWhole()) return sampleCluster(pencil, window, modes, random, monitor);
  constexpr int mostStalls = 10;
  constexpr int widestBlock = 128;
  const int sliceSize = sliceSizeFor(pencil);
  const long long most = sliceSize + sliceSize / 3;
  Ledger ledger(window, modes.values);
  std::shared_ptr<ShiftedFactor> factor;
  int stalls = 0;  // Runs in a row that found nothing.
  int cuts = 0;    // Factorisations since the last run.
  int leastBlockSize = 0;
  for (Segment segment; stalls < mostStalls && (segment = ledger.next(most)).missing > 0;) {
    const double width = segment.upper - segment.lower;
    const double magnitude = std::max(std::abs(segment.lower), std::abs(segment.upper));
    const double finest = 1e4 * epsilon * (magnitude + pencil.scales.smallestRatio);
    const auto factorAt = [&](double shift) {
      factor.reset();
      // Round fractions of a window hit the eigenvalues of model problems.
      factor = pencil.factorNear(shift + width * 1e-2 * random.shared(), std::max(width * 3e-3, finest));
      ledger.record(factor->inertia);
      monitor.count("Lanczos Factorisations", 1);
      ++cuts;
    };
    const bool mayCut = cuts < 8 + 8 * stalls && width > finest;
    if (segment.missing > most && mayCut && width > 1e-5 * magnitude) {
      const double slices = std::ceil(static_cast<double>(segment.missing) / sliceSize);
      factorAt(cuts > 1 && cuts % 2 == 0 ? logarithmicMiddle(segment) : segment.lower + width / slices);
      continue;
    }
    factorAt(segment.lower + width / 2);
    // A shift with every missing pair on one side may be far from all of them.
    const Segment narrowed = ledger.next(segment.missing);
    if (narrowed.missing == segment.missing && narrowed.upper - narrowed.lower < width && mayCut &&
        (stalls > 0 || (width > magnitude / 2 && segment.missing > 4))) {
      factorAt(logarithmicMiddle(narrowed));
      continue;
    }

    const int blockSize = std::max(blockSizeFor(segment.missing), leastBlockSize);
    const int mostVectors = static_cast<int>(3 * std::min(segment.missing, most)) + (30 + 5 * stalls) * blockSize;
    RunResult run = runAtShift(pencil, *factor, segment, window, goal, modes, blockSize, mostVectors, random);
    monitor.count("Lanczos Vectors", run.lanczosVectors);
    monitor.detail(text("Lanczos for ", segment.missing, " pairs found ", run.modes.size(), " with ",
                        run.lanczosVectors, " vectors in blocks of ", blockSize, "."));
    stalls = run.modes.size() > 0 ? 0 : stalls + 1;
    const long long left = segment.missing - run.modes.size();
    leastBlockSize =
        run.blockTooNarrow ? static_cast<int>(std::min<long long>({left + 7, 4 * blockSize, widestBlock})) / 8 * 8 : 0;
    cuts = 0;
    modes.append(std::move(run.modes));
    monitor.progress(text("Found ", modes.size(), " of ", window.count(), " eigenpairs."));
  }
  return factor;
}

}  // namespace RFDDES
