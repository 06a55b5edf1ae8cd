// Shrinks a graph by joining pairs of neighbours (Karypis and Kumar, SIAM J. Sci. Comput. 20, 1998).
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/Sparse.hpp"
#include "support/Hash.hpp"

namespace RFDDES {

/// Numbers that look random, and depend on the seed alone.
class Draws {
 public:
  explicit Draws(int seed) : state_(scrambled(seed + 1)) {}
  /// From 0 to before `count`.
  int below(int count) { return static_cast<int>((scrambled(++state_) >> 32U) * count >> 32U); }

 private:
  std::uint64_t state_;
};

/// A symmetric graph without loops, in arrays that belong to someone else.
struct WeightedGraph {
  int size = 0;
  const Offset* start = nullptr;
  const int* index = nullptr;
  const int* weights = nullptr;
  const float* strengths = nullptr;  ///< Of each edge. Without them, all are 1.

  Graph::Range operator[](int v) const { return {index + start[v], index + start[v + 1]}; }
};

/// It has about half of the vertices of the fine graph, in their order.
class CoarseGraph {
 public:
  /// No pair is heavier than `heaviest`.
  CoarseGraph(const WeightedGraph& fine, int heaviest, Draws& draws);

  [[nodiscard]] WeightedGraph view() const;
  /// The vertex that each of the fine graph has become.
  [[nodiscard]] const std::vector<int>& ofFine() const { return ofFine_; }

 private:
  std::vector<int> ofFine_;
  std::vector<int> weights_;
  std::vector<Offset> start_;
  Buffer<int> index_;
  Buffer<float> strengths_;
};

}  // namespace RFDDES
