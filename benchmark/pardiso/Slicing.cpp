#include "Slicing.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "Lanczos.hpp"

namespace Peer {
namespace {

constexpr double kTolerance = 1e-8;

/// The eigenvalues that are still to be found: `count` of them in (lower, upper), with `below` others under them.
struct Remainder {
  double lower;
  double upper;
  int below;
  int count;
};

/// What a run delivers: `count` Ritz pairs from the `first`. The next run is to begin at `end`.
struct Harvest {
  int first = 0;
  int count = 0;
  double end = 0;
};

bool isConverged(const RitzPair& pair) {
  return pair.residual <= kTolerance;
}

/// Wider blocks make each solve cheaper, but need more vectors for the same pairs.
int blockSizeFor(int count) {
  return count < 12 ? 4 : count < 64 ? 8 : count < 160 ? 16 : 32;
}

/// A further run costs a factorisation and the solves before anything converges, and a longer one costs products that
/// grow with the square of its length. This number of pairs balances the two. The costs are in operations for each
/// unknown, with weights from PARDISO's rates beside that of DGEMM.
int pairsPerRun(const Pencil& pencil, const ShiftedFactor& factor) {
  const double height = factor.entries() / pencil.size();
  const double overhead = 5 * height * height + 3000 * height + 8e5;
  return static_cast<int>(std::sqrt(overhead / 12));
}

/// Factors near the middle of the next `quota` eigenvalues, and tries again if the inertia shows a lopsided choice.
/// Returns how many of the remainder lie under the shift.
int placeShift(ShiftedFactor& factor, const Remainder& rest, int quota) {
  struct Count {
    double shift;
    int left;
  };
  Count low{rest.lower, 0};
  Count high{rest.upper, rest.count};
  // At the bottom of the spectrum nothing competes with the pairs on the left, so more of them are put there. The odd
  // fractions keep clear of the eigenvalues of a regular spectrum.
  const double wanted = (rest.below == 0 ? 0.5513 : 0.4987) * quota;
  const double slack = std::max(32.0, 0.35 * quota);
  for (int attempt = 1;; ++attempt) {
    const double shift = low.shift + (high.shift - low.shift) * (wanted - low.left) / (high.left - low.left);
    const int left = factor.moveTo(shift) - rest.below;
    if (std::abs(left - wanted) <= slack || attempt == 4) return left;
    (left < wanted ? low : high) = {shift, left};
  }
}

/// The converged pairs that follow the lower end without a break. Unless they are all that remain, they end at the
/// widest of their last few gaps, so that no cluster is divided between two runs.
Harvest harvest(const std::vector<RitzPair>& pairs, const Remainder& rest, double shift, int left) {
  const auto from = [&](double value) {
    return std::partition_point(pairs.begin(), pairs.end(), [&](const RitzPair& pair) { return pair.value < value; });
  };
  const auto begin = from(rest.lower);
  const auto middle = from(shift);
  if (middle - begin != left || !std::all_of(begin, middle, isConverged)) return {};
  const int first = static_cast<int>(begin - pairs.begin());
  const int count = static_cast<int>(std::find_if_not(middle, from(rest.upper), isConverged) - begin);
  if (count >= rest.count) return {first, rest.count, rest.upper};

  Harvest best{first, left, shift};
  double widest = 1e-6 * (shift - rest.lower);
  for (int kept = count - 1; kept > left && (kept >= count - 4 || best.count == left); --kept) {
    const double gap = begin[kept].value - begin[kept - 1].value;
    if (gap <= widest) continue;
    widest = gap;
    best = {first, kept, begin[kept].value - gap / 2};
  }
  return best;
}

/// Runs Lanczos until it has the `left` pairs under the shift and `quota` in all, and appends them to the result.
Harvest runAtShift(Lanczos& lanczos, const Remainder& rest, double shift, int left, int quota, Eigenpairs& result) {
  lanczos.start();
  // The projected matrix is diagonalised only at orders at which enough pairs may have converged.
  double nextTest = 1.8 * quota;
  while (!lanczos.isFull()) {
    lanczos.step();
    if (lanczos.order() < nextTest && !lanczos.isFull()) continue;
    const std::vector<RitzPair> pairs = lanczos.ritzPairs();
    nextTest = lanczos.order() + quota - std::count_if(pairs.begin(), pairs.end(), isConverged);
    const Harvest found = harvest(pairs, rest, shift, left);
    if (found.count < (lanczos.isFull() ? 1 : quota)) continue;
    lanczos.formVectors(&pairs[found.first], result.vectors.part(static_cast<int>(result.values.size()), found.count));
    for (int k = 0; k < found.count; ++k) result.values.push_back(pairs[found.first + k].value);
    return found;
  }
  throw std::runtime_error("Lanczos did not find the expected number of eigenvalues.");
}

}  // namespace

Eigenpairs solveInterval(const Pencil& pencil, ShiftedFactor& factor, double lower, double upper, int count) {
  Remainder rest{lower, upper, lower > 0 ? factor.moveTo(lower) : 0, count};
  Eigenpairs result{{}, Matrix(pencil.size(), rest.count)};

  const int blockSize = blockSizeFor(rest.count);
  const int usual = pairsPerRun(pencil, factor);
  const int capacity = std::min(pencil.size(), 6 * std::min(usual, rest.count) + 30 * blockSize);
  if (capacity < 2 * blockSize) throw std::runtime_error("The pencil is too small for block Lanczos.");
  Lanczos lanczos(pencil, factor, blockSize, capacity);
  while (rest.count > 0) {
    const int runs = std::max(1, (rest.count + usual / 2) / usual);
    const int quota = rest.count / runs;
    const int left = placeShift(factor, rest, quota);
    if (left > rest.count) throw std::runtime_error("The inertia counts more eigenvalues than were asked for.");
    const Harvest found = runAtShift(lanczos, rest, factor.shift(), left, quota, result);
    rest = {found.end, upper, rest.below + found.count, rest.count - found.count};
  }
  return result;
}

}  // namespace Peer
