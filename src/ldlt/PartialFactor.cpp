#include "ldlt/PartialFactor.hpp"

#include <algorithm>

#include "ldlt/DenseFront.hpp"
#include "ldlt/Sweep.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"
#include "support/Pulse.hpp"
#include "symbolic/Slabs.hpp"

namespace RFDDES {
namespace {

/// Gathers the matrix and the children's updates into one front at a time.
template <class T>
class Assembler {
 public:
  Assembler(const FrontTree& tree, const Summands<T>& matrix) : matrix_(matrix), position_(tree.size()) {
    for (int b = 0; matrix.blockUnknowns != nullptr && b < length(*matrix.blockUnknowns); ++b) {
      if (!unknowns(b).empty()) pending_.push_back(b);
    }
    std::stable_sort(pending_.begin(), pending_.end(), [&](int a, int b) { return unknowns(a)[0] > unknowns(b)[0]; });
  }

  /// Clears the first columns of a square as far as the products in DenseFront read them.
  static void clear(T* square, std::size_t size, std::size_t columns) {
    constexpr std::size_t reach = widestStrip;
    Strips(static_cast<int>(columns), static_cast<double>(size)).forEach([&](std::size_t first, std::size_t count) {
      if (first + count <= reach) return void(std::fill_n(square + first * size, count * size, T{}));
      for (std::size_t j = first; j < first + count; ++j) {
        std::fill(square + j * size + (j > reach ? j - reach : 0), square + (j + 1) * size, T{});
      }
    });
  }

  static void clear(T* update, const Stairs& layout) {
    const Strips strips(layout.size, layout.size / 2.0);
    const auto boundary = [&](Offset column) { return update + layout.entries() * column / std::max(layout.size, 1); };
    strips.forEach([&](int first, int count) { std::fill(boundary(first), boundary(first + count), T{}); });
  }

  /// Makes `rows` the unknowns of the front that later calls add to.
  void select(const int* rows, int size) {
    for (int i = 0; i < size; ++i) position_[rows[i]] = i;
  }

  void addBlock(const T* block, const int* rows, const Stairs& layout, const FrontMatrix<T>& front) {
    positions_.resize(layout.size);
    for (int i = 0; i < layout.size; ++i) positions_[i] = position_[rows[i]];
    extendAdd(block, layout, positions_.data(), front);
  }

  /// Adds the columns of the matrix for the front's pivots, the first of which is `first`. Returns false if a
  /// block is missing.
  bool addMatrix(int first, const FrontMatrix<T>& front) {
    for (int k = 0; k < front.pivots; ++k) {
      T* column = front.columns + static_cast<std::size_t>(k) * front.size;
      addColumn(matrix_.sparse.stiffness, matrix_.stiffness, first + k, column);
      addColumn(matrix_.sparse.mass, matrix_.mass, first + k, column);
      if (first + k < matrix_.diagonalSize) column[k] += matrix_.diagonal[first + k];
    }
    for (; !pending_.empty() && unknowns(pending_.back())[0] < first + front.pivots; pending_.pop_back()) {
      const std::optional<Triangle<T>> block = (*matrix_.blocks)(pending_.back());
      if (!block) return false;
      addBlock(block->entries.data(), unknowns(pending_.back()).data(), Stairs::square(block->size), front);
    }
    return true;
  }

 private:
  [[nodiscard]] const std::vector<int>& unknowns(int block) const { return (*matrix_.blockUnknowns)[block]; }

  void addColumn(const Sparse& sparse, T factor, int j, T* column) const {
    if (factor == T{}) return;
    for (Offset k = sparse.start[j]; k < sparse.start[j + 1]; ++k) {
      const int i = sparse.index[k];
      if (i >= j && i < length(position_)) column[position_[i]] += factor * sparse.value[k];
    }
  }

  const Summands<T>& matrix_;
  std::vector<int> position_;
  std::vector<int> positions_;
  std::vector<int> pending_;  ///< The dense blocks still to add; the last one starts first.
};

}  // namespace

template <class T>
PartialFactor<T>::PartialFactor(const FrontTree& tree, const Summands<T>& matrix, Triangle<T>& schur)
    : tree_(&tree), factor_(tree.factorEntries()) {
  const std::array<Buffer<T>, 2> stacks{Buffer<T>(tree.stackEntries(0)), Buffer<T>(tree.stackEntries(1))};
  std::size_t largestPanel = 0;
  for (const Front& front : tree.fronts()) {
    largestPanel = std::max(largestPanel, static_cast<std::size_t>(front.size) * front.pivots);
  }
  const Buffer<T> columns(largestPanel);
  const Buffer<T> work(largestPanel);
  const auto updateOf = [&](const Front& front) { return stacks[front.stack].data() + front.update; };

  std::vector<int> keptRows = sequence(tree.size());
  keptRows.erase(keptRows.begin(), keptRows.begin() + tree.eliminated());
  schur = Triangle<T>(tree.kept());
  const FrontMatrix<T> last{schur.size, schur.size, schur.entries.data(), nullptr, {}};
  Assembler<T> assembler(tree, matrix);
  Assembler<T>::clear(last.columns, last.size, last.size);

  std::vector<int> positions;
  for (const Front& front : tree.fronts()) {
    pulse();
    // The last front of a connected subdomain leaves the whole Schur complement, and can add to it in place.
    const bool inPlace = front.parent < 0 && front.remaining() == schur.size;
    const FrontMatrix<T> dense{front.size, front.pivots, columns.data(), inPlace ? last.columns : updateOf(front),
                               inPlace ? Stairs::square(schur.size) : Stairs{front.remaining()}};
    Assembler<T>::clear(dense.columns, dense.size, dense.pivots);
    if (!inPlace) Assembler<T>::clear(dense.update, dense.layout);
    assembler.select(tree.rows(front), front.size);
    regular_ = assembler.addMatrix(front.first, dense);
    if (!regular_) return;
    for (int c = front.firstChild; c >= 0; c = tree.fronts()[c].nextSibling) {
      const Front& child = tree.fronts()[c];
      assembler.addBlock(updateOf(child), tree.rows(child) + child.pivots, {child.remaining()}, dense);
    }
    regular_ = eliminate(dense, work.data());
    if (!regular_) return;
    for (std::size_t k = 0; k < static_cast<std::size_t>(front.pivots); ++k) {
      T& pivot = dense.columns[k * (front.size + 1)];
      negatives_ += std::real(pivot) < 0 ? 1 : 0;
      const double magnitude = std::abs(std::real(pivot)) + std::abs(std::imag(pivot));
      pivot = T(1 / magnitude) / (pivot / magnitude);  // The sweeps multiply by D^-1.
    }
    Strips(front.pivots, front.size, panelPivots).forEach([&](int first, int count) {
      storeSlabs(dense.columns, front.size, first, first + count, factor_.data() + front.factor);
    });
    if (front.parent < 0 && !inPlace) {
      positions.assign(tree.rows(front) + front.pivots, tree.rows(front) + front.size);
      for (int& position : positions) position -= tree.eliminated();
      extendAdd(dense.update, dense.layout, positions.data(), last);
    }
  }
  assembler.select(keptRows.data(), schur.size);
  regular_ = assembler.addMatrix(tree.eliminated(), last);
}

template <class T>
std::vector<T> PartialFactor<T>::inversePivots() const {
  std::vector<T> inverses;
  for (const Front& front : tree_->fronts()) {
    for (int k = 0; k < front.pivots; ++k)
      inverses.push_back(factor_[front.factor + pivotPlace(front.size, front.pivots, k)]);
  }
  return inverses;
}

template <class T>
void PartialFactor<T>::forward(const View& eliminated, const View& kept) const {
  sweep(*tree_, factor_.data(), Direction::forward, eliminated, kept);
}

template <class T>
void PartialFactor<T>::backward(const View& eliminated, const View& kept) const {
  sweep(*tree_, factor_.data(), Direction::backward, eliminated, kept);
}

template class PartialFactor<double>;
template class PartialFactor<Complex>;

}  // namespace RFDDES
