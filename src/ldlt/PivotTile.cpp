#include "ldlt/PivotTile.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ldlt/DenseFront.hpp"
#include "ldlt/Sweep.hpp"
#include "support/Lists.hpp"
#include "symbolic/Slabs.hpp"

namespace RFDDES {

template <class T>
PivotTile<T>::PivotTile(int size)
    : tree_(FrontTree::full(size)),
      lower_(tree_.factorEntries()),
      pivots_{true, 0, sequence(size), std::vector<double>(size, 1), std::vector<double>(size, 0)},
      inverses_(isComplex<T> ? size : 0, 1) {
  for (int k = 0; k < size; ++k) lower_[pivotPlace(size, size, k)] = 1;
}

template <class T>
PivotTile<T>::PivotTile(const Planes<T>& matrix) : PivotTile(matrix.part[0].rows) {
  const int size = tree_.size();
  std::vector<T> columns(static_cast<std::size_t>(size) * size);
  const auto entry = [&](int i, int j) -> T& { return columns[static_cast<std::size_t>(i) * size + j]; };
  for (int i = 0; i < size; ++i) {
    for (int j = i; j < size; ++j) entry(i, j) = matrix(i, j);
  }
  pivots_.regular = allFinite(columns.data(), columns.size());
  if (!pivots_.regular) return;

  if constexpr (isComplex<T>) {
    pivots_.regular = eliminate<T>({size, size, columns.data(), nullptr, {}});
    if (!pivots_.regular) return;
    for (int k = 0; k < size; ++k) inverses_[k] = 1.0 / std::exchange(entry(k, k), 1);
  } else {
    BlockPivots found = factorIndefinite({columns.data(), size, size, size});
    pivots_.regular = found.regular;
    if (!pivots_.regular) return;
    pivots_ = std::move(found);
  }
  storeSlabs(columns.data(), size, 0, size, lower_.data());
}

template <class T>
void PivotTile<T>::addMessages(int rank, std::vector<Comm::Message>& messages) {
  messages.insert(
      messages.end(),
      {{rank, lower_}, {rank, pivots_.order}, {rank, pivots_.diagonal}, {rank, pivots_.beside}, {rank, inverses_}});
}

template <class T>
void PivotTile<T>::forward(const View& x) const {
  copy(selectRows(x, pivots_.order), x);
  sweep(tree_, lower_.data(), Direction::forward, x, x.rowRange(0, 0));
}

template <class T>
void PivotTile<T>::divide(const View& x) const {
  if constexpr (isComplex<T>) {
    const Planes<T> planes(x);
    for (int i = 0; i < x.rows; ++i) {
      for (int j = 0; j < x.columns / 2; ++j) planes.set(i, j, inverses_[i] * planes(i, j));
    }
  } else {
    pivots_.divide(x);
  }
}

template <class T>
void PivotTile<T>::backward(const View& x) const {
  sweep(tree_, lower_.data(), Direction::backward, x, x.rowRange(0, 0));
  copy(selectRows(x, inverse(pivots_.order)), x);
}

template class PivotTile<double>;
template class PivotTile<Complex>;

}  // namespace RFDDES
