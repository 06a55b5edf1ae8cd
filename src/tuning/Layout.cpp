#include "tuning/Layout.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "RFDDES_Errors.hpp"
#include "support/Machine.hpp"
#include "tuning/RfDdesCosts.hpp"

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

Slicing chooseSlicing(const SplitPencil& pencil, const Form& form, long long count, const Choice& choice, bool holdsAll,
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
    throw TooLargeError(text(std::setprecision(3), "The interval holds ", count / form.copies(),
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
