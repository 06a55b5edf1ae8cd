#include "symbolic/FrontTree.hpp"

#include <algorithm>
#include <numeric>

#include "support/Numbers.hpp"
#include "symbolic/Slabs.hpp"
#include "symbolic/Stairs.hpp"

namespace RFDDES {

std::vector<int> eliminationTree(const Graph& graph, int eliminated) {
  std::vector<int> parent(eliminated, eliminated);
  std::vector<int> ancestor(eliminated, eliminated);
  for (int v = 1; v < eliminated; ++v) {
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

FrontTree::FrontTree(const Graph& graph, int eliminated, const std::vector<int>& weights) {
  std::vector<int> starts = sequence(graph.rows() + 1);
  std::partial_sum(weights.begin(), weights.end(), starts.begin() + 1);
  size_ = starts.back();
  eliminated_ = starts[eliminated];
  findFronts(graph, eliminated, starts);
  placeFronts();
  cutPieces();
}

FrontTree FrontTree::doubled(const Graph& graph, int eliminated, std::vector<int> weights) {
  weights.resize(graph.rows(), 1);
  FrontTree tree(graph, eliminated, mapped(weights, [](int weight) { return 2 * weight; }));
  tree.complex_ = std::make_shared<FrontTree>(graph, eliminated, weights);
  return tree;
}

FrontTree FrontTree::full(int size) {
  return size > 0 ? FrontTree({{0, 0}, {}}, 1, {size}) : FrontTree();
}

bool FrontTree::holds(const Graph& matrix) const {
  std::vector<int> lastFront(size_, -1);
  bool all = true;
  for (const Front& front : fronts_) {
    for (int k = 0; k < front.size; ++k) lastFront[rows(front)[k]] = front.first;
    for (Offset k = matrix.start[front.first]; k < matrix.start[front.first + front.pivots]; ++k) {
      all &= matrix.index[k] < front.first || lastFront[matrix.index[k]] == front.first;
    }
  }
  return all;
}

void FrontTree::findFronts(const Graph& graph, int eliminated, const std::vector<int>& starts) {
  // Joining a front stores zeros in its columns, which every sweep multiplies; it saves assembling another. So few are
  // worth that in any front, and so large a share in a big one.
  constexpr Offset freeZeros = 8;
  constexpr double zeroShare = 0.1;

  const std::vector<int> parent = eliminationTree(graph, eliminated);
  std::vector<int> open;                       // The vertices of the last front, which may still grow.
  std::vector<int> inChain(graph.rows(), -1);  // Marks them, and the pivots of the chain of fronts that led to it.
  std::vector<int> lastChild(eliminated + 1, -1);
  std::vector<int> previousChild;
  Graph remaining;  // The vertices of each front's update.
  Offset zeros = 0;
  int chain = -1;
  const auto weightOf = [&](const std::vector<int>& vertices) {
    return std::accumulate(vertices.begin(), vertices.end(), 0,
                           [&](int sum, int u) { return sum + starts[u + 1] - starts[u]; });
  };
  const auto closeBefore = [&](int next) {
    Front& front = fronts_.back();
    std::sort(open.begin(), open.end());
    front.rows = static_cast<Offset>(rows_.size());
    for (const int u : open) {
      for (int i = starts[u]; i < starts[u + 1]; ++i) rows_.push_back(i);
    }
    front.inner = static_cast<int>(std::lower_bound(rows(front), rows(front) + front.size, eliminated_) - rows(front));
    open.erase(open.begin(), std::lower_bound(open.begin(), open.end(), next));
    remaining.index.insert(remaining.index.end(), open.begin(), open.end());
    remaining.endRow();
    previousChild.push_back(std::exchange(lastChild[parent[next - 1]], length(fronts_) - 1));
  };

  std::vector<int> fresh;
  for (int v = 0; v < eliminated; ++v) {
    const bool continues = v > 0 && parent[v - 1] == v;
    if (!continues) {
      if (v > 0) closeBefore(v);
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
      std::for_each(remaining[child].begin(), remaining[child].end(), touch);
    }

    const Front last = continues ? fronts_.back() : Front();
    const int added = weightOf(fresh);
    zeros += Offset{last.pivots} * added;
    if (!continues || zeros > freeZeros + zeroShare * last.pivots * last.size) {
      if (continues) closeBefore(v);
      fronts_.push_back({starts[v], 0, last.remaining()});
      zeros = 0;
    }
    fronts_.back().pivots += starts[v + 1] - starts[v];
    fronts_.back().size += added;
    open.insert(open.end(), fresh.begin(), fresh.end());
  }
  if (eliminated > 0) closeBefore(eliminated);
}

void FrontTree::placeFronts() {
  std::vector<int> frontOf(eliminated_);
  for (int f = length(fronts_) - 1; f >= 0; --f) {
    Front& front = fronts_[f];
    std::fill_n(frontOf.begin() + front.first, front.pivots, f);
    if (front.inner == front.pivots) continue;
    front.parent = frontOf[rows(front)[front.pivots]];
    front.stack = 1 - fronts_[front.parent].stack;
    front.nextSibling = std::exchange(fronts_[front.parent].firstChild, f);
  }

  std::array<Offset, 2> top{};
  Offset waiting = 0;
  Offset schur = 0;
  const auto updateEntries = [&](const Front& front) {
    return endsInPlace(front) ? 0 : Stairs{front.remaining()}.entries();
  };
  for (Front& front : fronts_) {
    const Offset remaining = front.remaining();
    const double pivots = front.pivots;
    front.factor = factorEntries_;
    factorEntries_ += frontEntries(front.size, front.pivots);
    const Offset update = updateEntries(front);
    const Offset large = update >= largeArray ? update : 0;
    front.update = large > 0 ? -1 : top[front.stack];
    stackEntries_[front.stack] = std::max(stackEntries_[front.stack], top[front.stack] + update - large);
    if (front.parent >= 0) top[front.stack] += update - large;
    if (front.parent < 0) schur = Stairs{kept()}.entries();
    const bool hasLargeColumns = front.columnEntries() >= largeArray;
    if (!hasLargeColumns) smallColumns_ = std::max(smallColumns_, front.columnEntries());
    front.live = waiting + large + schur + (hasLargeColumns ? front.columnEntries() : 0);
    if (front.parent >= 0) waiting += large;
    for (int c = front.firstChild; c >= 0; c = fronts_[c].nextSibling) {
      (fronts_[c].update < 0 ? waiting : top[1 - front.stack]) -= updateEntries(fronts_[c]);
    }
    flops_ += pivots * (pivots * pivots / 3 + static_cast<double>(remaining) * front.size);
    sweepFlops_ += pivots * (pivots + 2 * static_cast<double>(remaining));
  }
}

void FrontTree::cutPieces() {
  constexpr Offset leastEntries = 1 << 15;  // Worth a system call, and still in the cache when it is swept.
  for (int f = 0; f < length(fronts_); ++f) {
    Offset entry = fronts_[f].factor;
    for (int first = 0; first < fronts_[f].pivots; first += panelPivots) {
      if (entry - pieces_.back().entry >= leastEntries) pieces_.push_back({f, first, entry});
      const int width = std::min(int{panelPivots}, fronts_[f].pivots - first);
      entry += panelEntries(width, fronts_[f].size - first - width);
    }
  }
  if (!fronts_.empty()) pieces_.push_back({length(fronts_) - 1, fronts_.back().pivots, factorEntries_});
}

}  // namespace RFDDES
