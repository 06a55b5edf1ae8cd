#include "ldlt/SharedFactor.hpp"

#include <algorithm>
#include <utility>

#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// A row of a block whose unknowns are taken in another order.
template <class T>
struct BlockRow {
  const Triangle<T>& block;
  const std::vector<double>& scaling;
  const std::vector<int>& order;
  int i;

  T operator[](int column) const {
    const int j = order[column];
    return block(std::max(i, j), std::min(i, j)) * (scaling[i] * scaling[j]);
  }
};

/// A row of a front from one of this rank's columns on.
template <class T>
struct RowTail {
  typename TiledFront<T>::Row row;
  int skipped;

  T operator[](int column) const { return row[skipped + column]; }
};

/// A rank's rows of a full upper triangle.
Graph rowsOfTriangle(const Tiling& tiling, int rank) {
  Graph graph;
  for (int i = tiling.cuts[rank]; i < tiling.cuts[rank + 1]; ++i) {
    for (int j = i; j < tiling.size(); ++j) graph.index.push_back(j);
    graph.endRow();
  }
  return graph;
}

}  // namespace

template <class T>
SharedFactor<T>::SharedFactor(const SharedTree& tree, Triangle<T> block, const std::vector<double>& scaling,
                              std::shared_ptr<const SharedTop>& top, const std::string& solver,
                              const std::shared_ptr<Store>& store)
    : tree_(tree), fronts_(tree.fronts().size()) {
  Tenant own(store, sizeof(T) * static_cast<double>(block.layout.entries()));
  factor(0, block, own, scaling);
  const SharedFront& all = tree.fronts()[0];
  for (int depth = 0; depth < length(fronts_); ++depth) {
    negatives_ += fronts_[depth]->negatives();
    for (int step = 0; step < stepsAt(depth); ++step) {
      const bool last = depth == 0 && step + 1 == all.tiling.tiles();
      if (!fronts_[depth]->regular(step)) (last ? regular_ : condensed_) = false;
    }
  }
  negatives_ = all.group.total(negatives_);
  condensed_ = !all.group.any(!condensed_);
  regular_ = !all.group.any(!regular_) && condensed_;
  if (condensed_ && stepsAt(0) < all.tiling.tiles()) factorTop(top, solver);
}

template <class T>
template <class Work>
void SharedFactor<T>::descend(int depth, const Work& work) const {
  const SharedFront& front = tree_.fronts()[depth];
  if (!front.half) return;
  front.group.inGroups(*front.half, [&] {
    if (depth + 1 < length(fronts_)) work(depth + 1);
  });
}

template <class T>
int SharedFactor<T>::stepsAt(int depth) const {
  return isComplex<T> && depth == 0 ? 0 : tree_.fronts()[depth].steps;
}

template <class T>
void SharedFactor<T>::moveRemainder(int depth, const Assembly& assembly, const TiledFront<T>& target) {
  const SharedFront& front = tree_.fronts()[depth];
  const std::vector<int> rows = front.tiling.rowsOf(front.group.rank(), stepsAt(depth));
  const int skipped = front.tiling.columnStarts(front.group.rank())[stepsAt(depth)];
  assembly.add([&](int i) { return RowTail<T>{fronts_[depth]->row(rows[i]), skipped}; }, target);
  fronts_[depth]->dropRemainder();
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the number of ranks.
template <class T>
void SharedFactor<T>::factor(int depth, Triangle<T>& block, Tenant& own, const std::vector<double>& scaling) {
  descend(depth, [&](int below) { factor(below, block, own, scaling); });
  const SharedFront& front = tree_.fronts()[depth];
  const std::vector<int>& order = tree_.order();
  fronts_[depth] = std::make_unique<TiledFront<T>>(front.group, front.tiling, own.store());
  if (depth + 1 < length(fronts_)) {
    moveRemainder(depth + 1, front.assembly, *fronts_[depth]);
  } else {
    front.assembly.add([&](int i) { return BlockRow<T>{block, scaling, order, order[i]}; }, *fronts_[depth]);
  }
  block = {};
  own.occupy(0);
  fronts_[depth]->eliminate(stepsAt(depth));
}

template <class T>
void SharedFactor<T>::factorTop(std::shared_ptr<const SharedTop>& top, const std::string& solver) {
  const Comm& comm = tree_.fronts()[0].group;
  // A real factor leaves fewer rows than a complex one. Each keeps the plan that it was made with.
  const Tiling& whole = tree_.fronts()[0].tiling;
  if (comm.any(!top || top->handover.tiling.size() != whole.size() - whole.cuts[stepsAt(0)])) {
    Handover handover = tree_.handover(stepsAt(0));
    SchurPattern pattern(comm, rowsOfTriangle(handover.tiling, comm.rank()));
    top = std::make_shared<SharedTop>(SharedTop{std::move(handover), std::move(pattern)});
  }
  top_ = top;
  const Tiling& tiling = top->handover.tiling;
  std::vector<T> values;
  {
    const TiledFront<T> rows(comm, tiling);
    moveRemainder(0, top->handover.assembly, rows);
    for (int i = tiling.cuts[comm.rank()]; i < tiling.cuts[comm.rank() + 1]; ++i) {
      const typename TiledFront<T>::Row row = rows.row(i);
      for (int j = i; j < tiling.size(); ++j) values.push_back(row[j]);
    }
  }
  solver_ = std::make_unique<SchurSolver<T>>(top->pattern, std::move(values), solver);
  regular_ = solver_->regular();
  negatives_ += solver_->negatives();
}

template <class T>
View SharedFactor<T>::remainingRows(int depth, const std::vector<View>& blocks) const {
  if (depth == length(fronts_)) return blocks[depth];
  const SharedFront& front = tree_.fronts()[depth];
  const int skipped = front.tiling.columnStarts(front.group.rank())[stepsAt(depth)];
  return blocks[depth].rowRange(skipped, blocks[depth].rows - skipped);
}

// NOLINTNEXTLINE(misc-no-recursion): as factor().
template <class T>
void SharedFactor<T>::forward(int depth, const std::vector<View>& blocks) const {
  descend(depth, [&](int below) { forward(below, blocks); });
  tree_.fronts()[depth].toBelow.addBack(remainingRows(depth + 1, blocks), blocks[depth]);
  fronts_[depth]->forward(blocks[depth]);
}

// NOLINTNEXTLINE(misc-no-recursion): as factor().
template <class T>
void SharedFactor<T>::backward(int depth, const std::vector<View>& blocks) const {
  fronts_[depth]->backward(blocks[depth]);
  tree_.fronts()[depth].toBelow.fetch(blocks[depth], remainingRows(depth + 1, blocks));
  descend(depth, [&](int below) { backward(below, blocks); });
}

template <class T>
std::vector<Dense> SharedFactor<T>::zerosOnFronts(int columns) const {
  return mapped(tree_.fronts(), [&](const SharedFront& front) {
    return zeros(front.tiling.columnStarts(front.group.rank()).back(), columns);
  });
}

template <class T>
void SharedFactor<T>::draw(const View& solutions, Random& random) const {
  const std::vector<Dense> storage = zerosOnFronts(solutions.columns);
  for (int depth = 0; depth < length(fronts_); ++depth) fronts_[depth]->drawLoads(storage[depth], random);
  std::vector<View> blocks(storage.begin(), storage.end());
  blocks.push_back(solutions);
  backward(0, blocks);
}

template <class T>
void SharedFactor<T>::solve(const View& contribution) const {
  const std::vector<Dense> storage = zerosOnFronts(contribution.columns);
  std::vector<View> blocks(storage.begin(), storage.end());
  blocks.push_back(contribution);
  forward(0, blocks);
  if (solver_) {
    const Handover& handover = top_->handover;
    const Dense rows = zeros(handover.tiling.width(tree_.fronts()[0].group.rank()), contribution.columns);
    handover.toTop.addBack(remainingRows(0, blocks), rows);
    solver_->solve(rows);
    handover.toTop.fetch(rows, remainingRows(0, blocks));
  }
  backward(0, blocks);
}

template class SharedFactor<double>;
template class SharedFactor<Complex>;

}  // namespace RFDDES
