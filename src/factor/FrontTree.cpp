#include "factor/FrontTree.hpp"

#include <algorithm>

#include "support/Numbers.hpp"

namespace RFDDES {

std::vector<int> eliminationTree(const Graph& graph, int eliminated) {
  std::vector<int> parent(eliminated, eliminated);
  std::vector<int> ancestor(eliminated, eliminated);
  for (int v = 0; v < eliminated; ++v) {
    for (int u : graph[v]) {
      while (u < v) {
        const int next = std::exchange(ancestor[u], v);
        if (next == eliminated) parent[u] = v;
        u = next;
      }
    }
  }
  return parent;
}

FrontTree::FrontTree(const Graph& graph, int eliminated) : size_(graph.rows()), eliminated_(eliminated) {
  const std::vector<int> parent = eliminationTree(graph, eliminated);
  findFronts(graph, parent);
  placeFronts(parent);
}

void FrontTree::findFronts(const Graph& graph, const std::vector<int>& parent) {
  std::vector<int> open;                // The unknowns of the last front, which may still grow.
  std::vector<int> inChain(size_, -1);  // Marks them, and the pivots of the chain of fronts that led to it.
  std::vector<int> lastChild(eliminated_ + 1, -1);
  std::vector<int> previousChild;
  Offset zeros = 0;
  int chain = -1;
  const auto close = [&] {
    Front& front = fronts_.back();
    std::sort(open.begin(), open.end());
    front.size = length(open);
    front.inner = static_cast<int>(std::lower_bound(open.begin(), open.end(), eliminated_) - open.begin());
    front.rows = static_cast<Offset>(rows_.size());
    rows_.insert(rows_.end(), open.begin(), open.end());
    open.erase(open.begin(), open.begin() + front.pivots);
    previousChild.push_back(std::exchange(lastChild[parent[front.first + front.pivots - 1]], length(fronts_) - 1));
  };

  std::vector<int> fresh;
  for (int v = 0; v < eliminated_; ++v) {
    const bool continues = v > 0 && parent[v - 1] == v;
    if (!continues) {
      if (v > 0) close();
      open.clear();
      chain = v;
    }
    fresh.clear();
    const auto touch = [&](int u) {
      if (u >= v && std::exchange(inChain[u], chain) != chain) fresh.push_back(u);
    };
    touch(v);
    std::for_each(graph[v].begin(), graph[v].end(), touch);
    for (int child = lastChild[v]; child >= 0; child = previousChild[child]) {
      const Front& front = fronts_[child];
      std::for_each(rows(front) + front.pivots, rows(front) + front.size, touch);
    }

    // Joining the open front stores zeros in its columns, and saves assembling another.
    const Offset pivots = continues ? fronts_.back().pivots : 0;
    zeros += pivots * length(fresh);
    if (!continues || zeros > 8 + pivots * length(open) / 10) {
      if (continues) close();
      fronts_.push_back({v});
      zeros = 0;
    }
    ++fronts_.back().pivots;
    open.insert(open.end(), fresh.begin(), fresh.end());
  }
  if (eliminated_ > 0) close();
}

void FrontTree::placeFronts(const std::vector<int>& parent) {
  std::vector<int> frontOf(eliminated_ + 1, -1);
  for (int f = length(fronts_) - 1; f >= 0; --f) {
    Front& front = fronts_[f];
    std::fill_n(frontOf.begin() + front.first, front.pivots, f);
    front.parent = frontOf[parent[front.first + front.pivots - 1]];
    if (front.parent < 0) continue;
    front.stack = 1 - fronts_[front.parent].stack;
    front.nextSibling = std::exchange(fronts_[front.parent].firstChild, f);
  }
  std::array<Offset, 2> top{};
  for (Front& front : fronts_) {
    const Offset remaining = front.remaining();
    const double pivots = front.pivots;
    front.factor = factorEntries_;
    factorEntries_ += static_cast<Offset>(front.size) * front.pivots;
    front.update = top[front.stack];
    const Offset end = front.update + remaining * remaining;
    stackEntries_[front.stack] = std::max(stackEntries_[front.stack], end);
    if (front.parent >= 0) top[front.stack] = end;
    if (front.firstChild >= 0) top[1 - front.stack] = fronts_[front.firstChild].update;
    flops_ += pivots * (pivots * pivots / 3 + static_cast<double>(remaining) * front.size);
    sweepFlops_ += pivots * (pivots + 2 * static_cast<double>(remaining));
  }
}

}  // namespace RFDDES
