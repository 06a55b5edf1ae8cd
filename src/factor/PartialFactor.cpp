#include "factor/PartialFactor.hpp"

#include <algorithm>

#include "factor/DenseFront.hpp"
#include "factor/Sweep.hpp"
#include "support/Numbers.hpp"
#include "support/Pulse.hpp"

namespace RFDDES {
namespace {

/// Gathers the matrix and the children's updates into one front at a time.
template <class T>
class Assembler {
 public:
  Assembler(const FrontTree& tree, const Summands<T>& matrix) : matrix_(matrix), position_(tree.size()) {
    for (int b = 0; matrix.blocks != nullptr && b < length(*matrix.blocks); ++b) {
      if (!unknowns(b).empty()) pending_.push_back(b);
    }
    std::stable_sort(pending_.begin(), pending_.end(), [&](int a, int b) { return unknowns(a)[0] > unknowns(b)[0]; });
  }

  static void clear(const FrontMatrix<T>& front) {
    const std::size_t remaining = front.size - front.pivots;
    std::fill_n(front.columns, static_cast<std::size_t>(front.size) * front.pivots, T{});
    // The products in DenseFront also read the upper triangle, up to one strip from the diagonal.
    constexpr std::size_t strip = 256;
    if (remaining <= strip) return void(std::fill_n(front.update, remaining * remaining, T{}));
    for (std::size_t j = 0; j < remaining; ++j) {
      std::fill(front.update + j * remaining + (j > strip ? j - strip : 0), front.update + (j + 1) * remaining, T{});
    }
  }

  /// Makes `rows` the unknowns of the front that later calls add to.
  void select(const int* rows, int size) {
    for (int i = 0; i < size; ++i) position_[rows[i]] = i;
  }

  void addBlock(const T* block, const int* rows, int size, const FrontMatrix<T>& front) {
    positions_.resize(size);
    for (int i = 0; i < size; ++i) positions_[i] = position_[rows[i]];
    extendAdd(block, size, positions_.data(), front);
  }

  /// Adds the columns of the matrix for the front's pivots, the first of which is `first`.
  void addMatrix(int first, const FrontMatrix<T>& front) {
    for (int k = 0; k < front.pivots; ++k) {
      T* column = front.columns + static_cast<std::size_t>(k) * front.size;
      addColumn(matrix_.sparse.stiffness, matrix_.stiffness, first + k, column);
      addColumn(matrix_.sparse.mass, matrix_.mass, first + k, column);
      if (first + k < matrix_.diagonalSize) column[k] += matrix_.diagonal[first + k];
    }
    for (; !pending_.empty() && unknowns(pending_.back())[0] < first + front.pivots; pending_.pop_back()) {
      const Triangle<T>& block = (*matrix_.blocks)[pending_.back()];
      addBlock(block.entries.data(), unknowns(pending_.back()).data(), block.size, front);
    }
  }

 private:
  [[nodiscard]] const std::vector<int>& unknowns(int block) const { return (*matrix_.blockUnknowns)[block]; }

  void addColumn(const Sparse& sparse, T factor, int j, T* column) const {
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
  const Buffer<T> work(largestPanel);
  const auto updateOf = [&](const Front& front) { return stacks[front.stack].data() + front.update; };

  std::vector<int> keptRows = sequence(tree.size());
  keptRows.erase(keptRows.begin(), keptRows.begin() + tree.eliminated());
  schur = Triangle<T>(tree.kept());
  const FrontMatrix<T> last{schur.size, schur.size, schur.entries.data(), nullptr};
  Assembler<T> assembler(tree, matrix);
  Assembler<T>::clear(last);

  std::vector<int> positions;
  for (const Front& front : tree.fronts()) {
    pulse();
    const FrontMatrix<T> dense{front.size, front.pivots, factor_.data() + front.factor, updateOf(front)};
    Assembler<T>::clear(dense);
    assembler.select(tree.rows(front), front.size);
    assembler.addMatrix(front.first, dense);
    for (int c = front.firstChild; c >= 0; c = tree.fronts()[c].nextSibling) {
      const Front& child = tree.fronts()[c];
      assembler.addBlock(updateOf(child), tree.rows(child) + child.pivots, child.remaining(), dense);
    }
    regular_ = eliminate(dense, work.data());
    if (!regular_) return;
    for (std::size_t k = 0; k < static_cast<std::size_t>(front.pivots); ++k) {
      T& pivot = dense.columns[k * (front.size + 1)];
      negatives_ += std::real(pivot) < 0 ? 1 : 0;
      const double magnitude = std::abs(std::real(pivot)) + std::abs(std::imag(pivot));
      pivot = T(1 / magnitude) / (pivot / magnitude);  // The sweeps multiply by D^-1.
    }
    if (front.parent < 0) {
      positions.assign(tree.rows(front) + front.pivots, tree.rows(front) + front.size);
      for (int& position : positions) position -= tree.eliminated();
      extendAdd(dense.update, front.remaining(), positions.data(), last);
    }
  }
  assembler.select(keptRows.data(), schur.size);
  assembler.addMatrix(tree.eliminated(), last);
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
