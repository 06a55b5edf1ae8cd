#include "tuning/Layout.hpp"

#include <algorithm>
#include <cmath>

#include "tuning/RfDdesCosts.hpp"
#include "tuning/RunCosts.hpp"

namespace RFDDES {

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

Slicing chooseSlicing(const SplitPencil& pencil, long long count, const Choice& choice, const MemoryPlan& memory,
                      const Settings& settings) {
  const Comm& comm = pencil.comm;
  const auto pairs = static_cast<double>(count);

  // A rank with few rows waits more than it works. Such ranks do better with a copy of the pencil and a slice each.
  constexpr double rowsForOneRank = 20000;
  constexpr double shortestGroupSlice = 150;
  const double spare = std::min(comm.size() / std::ceil(static_cast<double>(pencil.size) / rowsForOneRank),
                                settings.slices ? *settings.slices : pairs / shortestGroupSlice);
  // Nothing of a group goes to disk. It has a real and a complex factor, and about four vectors for each pair.
  const auto fits = [&](double groups) {
    return 3 * (1 + groups) * memory.factorisation().peak +
               (4 * pairs + groups * vectorsEachColumn * usualBlock) * memory.vectorBytes() <
           memory.room();
  };
  int groups =
      std::min(comm.size(), settings.sliceGroups.value_or(fits(spare) ? std::max(1, static_cast<int>(spare)) : 1));
  // The copies would lack the held rows, in which the residuals must be measured too.
  if (pencil.given || (memory.isPromise() && !fits(groups))) groups = 1;
  if (settings.slices) return {*settings.slices, groups};

  // Lanczos takes many shifts within a slice, but one factor measures all its pairs, and refining may turn them all.
  constexpr double longestLanczos = 1200;
  constexpr double longestKrylov = 400;    // RF-KRYLOV holds one basis for a whole slice.
  constexpr double longestSampled = 6000;  // Only the lowest slice can be sampled, so it takes what it can.
  double longest = choice.sampling != Sampling::none && pairs <= longestSampled ? longestSampled
                   : choice.method == Method::rfDdes                            ? longestForRfDdes(pencil)
                   : choice.method == Method::rfKrylov                          ? longestKrylov
                                                                                : longestLanczos;
  longest = std::min(longest, memory.longestSlice(pencil));
  return {groups * static_cast<int>(std::max(1.0, std::ceil(pairs / longest / groups))), groups};
}

}  // namespace RFDDES
