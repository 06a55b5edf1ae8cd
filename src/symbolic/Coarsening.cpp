#include "symbolic/Coarsening.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Each vertex in turn takes the free neighbour with the strongest edge for its weight, or else itself. Going by the
/// numbers keeps neighbours near each other in memory.
std::vector<std::array<int, 2>> pairsOf(const WeightedGraph& graph, int heaviest, Draws& draws) {
  constexpr int noiseLevels = 1 << 16;
  constexpr float noise = 1.0F / noiseLevels;  // Up to a factor of 2, so that tries differ.
  std::vector<float> appeal(graph.size);       // It is 0 for a vertex that is taken.
  for (int v = 0; v < graph.size; ++v) {
    appeal[v] = (1 + noise * static_cast<float>(draws.below(noiseLevels))) / static_cast<float>(graph.weights[v]);
  }
  std::vector<std::array<int, 2>> pairs;
  pairs.reserve(graph.size);
  for (int v = 0; v < graph.size; ++v) {
    if (appeal[v] == 0) continue;
    // Scores ascend with their bits, so one comparison without a branch finds the best and its vertex.
    std::uint64_t best = 0;
    for (Offset k = graph.start[v]; k < graph.start[v + 1]; ++k) {
      const float score =
          appeal[graph.index[k]] * (graph.strengths != nullptr ? graph.strengths[k] * graph.strengths[k] : 1);
      std::uint32_t bits = 0;
      std::memcpy(&bits, &score, sizeof bits);
      best = std::max(best, std::uint64_t{bits} << 32U | static_cast<std::uint32_t>(graph.index[k]));
    }
    int mate = static_cast<int>(best & 0xFFFFFFFF);
    if (best >> 32U == 0 || graph.weights[v] > heaviest - graph.weights[mate]) mate = v;
    appeal[v] = appeal[mate] = 0;
    pairs.push_back({v, mate});
  }
  return pairs;
}

}  // namespace

CoarseGraph::CoarseGraph(const WeightedGraph& fine, int heaviest, Draws& draws)
    : ofFine_(fine.size), index_(fine.start[fine.size] + 2), strengths_(fine.start[fine.size] + 2) {
  const std::vector<std::array<int, 2>> pairs = pairsOf(fine, heaviest, draws);
  weights_.resize(pairs.size());
  for (int c = 0; c < length(pairs); ++c) {
    const auto [v, mate] = pairs[c];
    ofFine_[v] = ofFine_[mate] = c;
    weights_[c] = fine.weights[v] + (mate != v ? fine.weights[mate] : 0);
  }

  start_.resize(pairs.size() + 1);
  std::vector<Offset> slots(pairs.size(), -1);     // Of the latest edge to each vertex.
  const Offset loops = fine.start[fine.size] + 1;  // The slot in which the edges within a pair vanish.
  int* const index = index_.data();
  float* const strengths = strengths_.data();
  Offset end = 0;
  for (int c = 0; c < length(pairs); ++c) {
    const Offset first = end;
    slots[c] = loops;
    strengths[loops] = 0;
    for (int member = 0; member < (pairs[c][0] != pairs[c][1] ? 2 : 1); ++member) {
      const int v = pairs[c][member];
      for (Offset k = fine.start[v], last = fine.start[v + 1]; k < last; ++k) {
        const int other = ofFine_[fine.index[k]];
        // Whether an edge is new is as good as random, so this has no branch.
        const Offset isNew = slots[other] < first ? 1 : 0;
        const Offset slot = slots[other] += (end - slots[other]) & -isNew;
        index[end] = other;
        strengths[end] = 0;
        strengths[slot] += fine.strengths != nullptr ? fine.strengths[k] : 1;
        end += isNew;
      }
    }
    slots[c] = -1;
    start_[c + 1] = end;
  }
}

WeightedGraph CoarseGraph::view() const {
  return {length(weights_), start_.data(), index_.data(), weights_.data(), strengths_.data()};
}

}  // namespace RFDDES
