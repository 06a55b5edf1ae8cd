#include "ldlt/TiledFront.hpp"

#include <algorithm>
#include <utility>

#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

/// The blocks here have no gaps between their rows.
std::size_t entriesOf(const View& block) {
  return static_cast<std::size_t>(block.rows) * block.columns;
}

Comm::Message message(int rank, const View& block) {
  return {rank, block.data, sizeof(double) * entriesOf(block)};
}

}  // namespace

template <class T>
TiledFront<T>::TiledFront(Comm comm, const Tiling& tiling, const std::shared_ptr<Store>& store)
    : comm_(std::move(comm)),
      tiling_(tiling),
      starts_(tiling.columnStarts(comm_.rank())),
      workspace_(store, stripBytes(0)),
      strips_(tiling.tiles()),
      finished_(tiling.tiles()),
      pivots_(tiling.tiles()) {
  for (int tile = 0; tile < tiling.tiles(); ++tile) {
    if (hasRow(tile)) strips_[tile] = zeros(tiling.width(tile), Planes<T>::count * columnsFrom(tile));
  }
}

template <class T>
double TiledFront<T>::stripBytes(int firstTile) const {
  double entries = 0;
  for (int tile = firstTile; tile < tiling_.tiles(); ++tile) {
    if (hasRow(tile)) entries += static_cast<double>(tiling_.width(tile)) * columnsFrom(tile);
  }
  return sizeof(T) * entries;
}

template <class T>
typename TiledFront<T>::Row TiledFront<T>::row(int position) const {
  const int tile = tiling_.tileOf(position);
  return {Planes<T>(strips_[tile]), position - tiling_.cuts[tile], starts_[tile]};
}

template <class T>
void TiledFront<T>::eliminate(int steps) {
  for (steps_ = 0; steps_ < steps; ++steps_) {
    factorPivot(steps_);
    update(steps_, solveRow(steps_));
    workspace_.occupy(stripBytes(steps_ + 1));
    finished_[steps_] = Block(std::exchange(strips_[steps_], {}), workspace_.store(), Tenant::Kind::factor);
  }
}

template <class T>
void TiledFront<T>::factorPivot(int step) {
  const int width = tiling_.width(step);
  if (leads(step)) pivots_[step] = PivotTile<T>(Planes<T>(strips_[step]).columnRange(0, width));

  std::vector<Comm::Message> receives;
  std::vector<Comm::Message> sends;
  for (const int rank : tiling_.alongRow(step, step + 1)) {
    if (rank == tiling_.owner(step, step)) continue;
    if (leads(step)) pivots_[step].addMessages(rank, sends);
    if (rank != comm_.rank()) continue;
    pivots_[step] = PivotTile<T>(width);
    pivots_[step].addMessages(tiling_.owner(step, step), receives);
  }
  comm_.transfer(receives, sends);
}

template <class T>
Dense TiledFront<T>::solveRow(int step) {
  if (!hasRow(step)) return {tiling_.width(step), Planes<T>::count * columnsFrom(step + 1)};
  Dense solved = Planes<T>(strips_[step]).columnsFrom(starts_[step + 1] - starts_[step]).packed();
  if (solved.columns > 0) pivots_[step].forward(solved);
  strips_[step] = clone(solved);
  if (solved.columns > 0) pivots_[step].divide(strips_[step]);
  if (!leads(step)) pivots_[step] = {};
  return solved;
}

template <class T>
void TiledFront<T>::update(int step, Dense solved) {
  // W goes down each column of the grid, and each tile of V along the row of the grid that it updates.
  const int me = comm_.rank();
  std::vector<Comm::Message> receives;
  std::vector<Comm::Message> sends;
  for (const int row : tiling_.gridRowsFrom(step + 1)) {
    const int source = tiling_.rankAt(tiling_.gridRow(step), me % tiling_.gridColumns);
    const int target = tiling_.rankAt(row, me % tiling_.gridColumns);
    if (source == me && target != me) sends.push_back(message(target, solved));
    if (source != me && target == me) receives.push_back(message(source, solved));
  }
  std::vector<Dense> factors(tiling_.tiles());
  std::vector<int> updated;
  for (int tile = step + 1; tile < tiling_.tiles(); ++tile) {
    const int source = tiling_.owner(step, tile);
    const bool needed = hasRow(tile) && columnsFrom(tile) > 0;
    if (needed) updated.push_back(tile);
    if (source == me) {
      factors[tile] =
          Planes<T>(strips_[step]).columnRange(starts_[tile] - starts_[step + 1], tiling_.width(tile)).packed();
      for (const int rank : tiling_.alongRow(tile, tile)) {
        if (rank != me) sends.push_back(message(rank, factors[tile]));
      }
    } else if (needed) {
      factors[tile] = Dense(tiling_.width(step), Planes<T>::count * tiling_.width(tile));
      receives.push_back(message(source, factors[tile]));
    }
  }
  comm_.transfer(receives, sends);

  // Each row of tiles goes in two bands, of which the lower spares a part of what is left of the diagonal.
  parallelFor("RFDDES::Factor::update", 2 * length(updated), [&](int k) {
    const int tile = updated[k / 2];
    const int top = k % 2 * (tiling_.width(tile) / 2);
    const int height = (tiling_.width(tile) + k % 2) / 2;
    const int spared = hasColumn(tile) ? top : 0;
    const Planes<T> band = Planes<T>(strips_[tile]).rowRange(top, height).columnsFrom(spared);
    band.subtractProduct(Planes<T>(factors[tile]).columnRange(top, height), Op::transpose,
                         Planes<T>(solved).columnsFrom(starts_[tile] - starts_[step + 1] + spared));
  });
}

template <class T>
void TiledFront<T>::dropRemainder() {
  strips_.clear();
  workspace_.occupy(0);
}

template <class T>
long long TiledFront<T>::negatives() const {
  long long sum = 0;
  for (const PivotTile<T>& pivot : pivots_) sum += pivot.negatives();
  return sum;
}

template <class T>
void TiledFront<T>::forward(const View& x) const {
  for (int step = 0; step < steps_; ++step) {
    const View own = x.rowRange(starts_[step], starts_[step + 1] - starts_[step]);
    comm_.sumAmong(tiling_.alongColumn(step), own.data, entriesOf(own));
    if (leads(step)) pivots_[step].forward(own);

    const Dense received(hasRow(step) && !leads(step) ? tiling_.width(step) : 0, x.columns);
    const View solved = leads(step) ? own : View(received);
    comm_.broadcastAmong(tiling_.alongRow(step, step), solved.data, entriesOf(solved));
    if (!hasRow(step)) continue;
    if (step + 1 < steps_) finished_[step + 1].prefetch();
    Planes<T>(x.rowRange(starts_[step + 1], columnsFrom(step + 1)))
        .subtractProduct(Planes<T>(finished_[step].read()), Op::transpose, Planes<T>(solved));
  }
}

template <class T>
void TiledFront<T>::backward(const View& x) const {
  for (int step = steps_ - 1; step >= 0; --step) {
    const View own = x.rowRange(starts_[step], starts_[step + 1] - starts_[step]);
    if (leads(step)) pivots_[step].divide(own);
    const Dense term = zeros(hasRow(step) && !leads(step) ? tiling_.width(step) : 0, x.columns);
    const View sum = leads(step) ? own : View(term);
    if (step > 0) finished_[step - 1].prefetch();
    Planes<T>(sum).subtractProduct(Planes<T>(finished_[step].read()), Op::plain,
                                   Planes<T>(x.rowRange(starts_[step + 1], columnsFrom(step + 1))));
    comm_.sumAmong(tiling_.alongRow(step, step), sum.data, entriesOf(sum));
    if (leads(step)) pivots_[step].backward(own);
    comm_.broadcastAmong(tiling_.alongColumn(step), own.data, entriesOf(own));
  }
}

template <class T>
void TiledFront<T>::drawLoads(const View& x, Random& random) const {
  for (int step = 0; step < steps_; ++step) {
    if (!leads(step)) continue;
    const View own = x.rowRange(starts_[step], tiling_.width(step));
    random.fillStandard(own);
    pivots_[step].scaleByRoots(own);
  }
}

template class TiledFront<double>;
template class TiledFront<Complex>;

}  // namespace RFDDES
