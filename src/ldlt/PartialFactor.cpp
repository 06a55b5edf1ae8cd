#include "ldlt/PartialFactor.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "ldlt/DenseFront.hpp"
#include "ldlt/Doubling.hpp"
#include "ldlt/PieceWriter.hpp"
#include "ldlt/Sweep.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"
#include "support/Pulse.hpp"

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

  /// Adds `count` columns of the matrix from `first`, which is the first of the front. Returns false if a block is
  /// missing.
  bool addMatrix(int first, int count, const FrontMatrix<T>& front) {
    for (int k = 0; k < count; ++k) {
      T* column = front.column(k);
      addColumn(matrix_.sparse.stiffness, matrix_.stiffness, first + k, column);
      addColumn(matrix_.sparse.mass, matrix_.mass, first + k, column);
      const int row = (matrix_.isHermitian ? 2 : 1) * (first + k);
      if (row < matrix_.diagonalSize) column[k] += matrix_.diagonal[row];
    }
    for (; !pending_.empty() && unknowns(pending_.back())[0] < first + count; pending_.pop_back()) {
      const std::optional<Triangle<T>> block = (*matrix_.blocks)(pending_.back());
      if (!block) return false;
      addBlock(block->entries.data(), unknowns(pending_.back()).data(), block->layout, front);
    }
    return true;
  }

 private:
  [[nodiscard]] const std::vector<int>& unknowns(int block) const { return (*matrix_.blockUnknowns)[block]; }

  void addColumn(const Sparse& sparse, T factor, int j, T* column) const {
    if (factor == T{}) return;
    if constexpr (isComplex<T>) {
      if (matrix_.isHermitian) return addDoubledColumn(sparse, factor.real(), j, reinterpret_cast<double*>(column));
    }
    for (Offset k = sparse.start[j]; k < sparse.start[j + 1]; ++k) {
      const int i = sparse.index[k];
      if (i >= j && i < length(position_)) column[position_[i]] += factor * sparse.value[k];
    }
  }

  /// Column 2 j of the real matrix lists the two parts of each entry, as a complex array does.
  void addDoubledColumn(const Sparse& sparse, double factor, int j, double* column) const {
    for (Offset k = sparse.start[2 * j]; k < sparse.start[2 * j + 1]; ++k) {
      const int i = sparse.index[k] / 2;
      if (i >= j && i < length(position_)) column[2 * position_[i] + sparse.index[k] % 2] += factor * sparse.value[k];
    }
  }

  const Summands<T>& matrix_;
  std::vector<int> position_;
  std::vector<int> positions_;
  std::vector<int> pending_;  ///< The dense blocks still to add; the last one starts first.
};

}  // namespace

template <class T>
PartialFactor<T>::PartialFactor(const FrontTree& tree, const Summands<T>& matrix, Triangle<T>& schur,
                                const Keeping& keeping)
    : tree_(&tree), isHermitian_(matrix.isHermitian) {
  if constexpr (!isComplex<T>) {
    if (isHermitian_) {
      eliminateAsComplex(matrix, schur, keeping);
      return;
    }
  }
  eliminateFronts(matrix, schur, keeping);
}

template <class T>
void PartialFactor<T>::eliminateAsComplex(const Summands<double>& matrix, Triangle<double>& schur,
                                          const Keeping& keeping) {
  std::vector<std::vector<int>> unknowns;
  for (int b = 0; matrix.blockUnknowns != nullptr && b < length(*matrix.blockUnknowns); ++b) {
    const std::vector<int>& rows = (*matrix.blockUnknowns)[b];
    unknowns.push_back(mapped(sequence(length(rows) / 2), [&](int k) { return rows[2 * k] / 2; }));
  }
  const BlockSource<Complex> blocks = [&](int b) {
    const std::optional<Triangle<double>> block = (*matrix.blocks)(b);
    return block ? std::optional(halved(*block)) : std::nullopt;
  };
  Triangle<Complex> remainder;
  complex_ = std::make_unique<PartialFactor<Complex>>(
      *tree_->complex(),
      Summands<Complex>{matrix.sparse, matrix.stiffness, matrix.mass, matrix.diagonal, matrix.diagonalSize, &unknowns,
                        &blocks, true},
      remainder, Keeping{keeping.store, keeping.factor, asComplex(keeping.eliminated), asComplex(keeping.kept)});
  regular_ = complex_->regular_;
  negatives_ = 2 * complex_->negatives_;
  for (const Complex inverse : std::exchange(complex_->inversePivots_, {}))
    inversePivots_.insert(inversePivots_.end(), 2, inverse.real());
  const Tenant both(keeping.store, 3 * sizeof(Complex) * static_cast<double>(remainder.layout.entries()));
  schur = doubled(remainder);
}

template <class T>
void PartialFactor<T>::eliminateFronts(const Summands<T>& matrix, Triangle<T>& schur, const Keeping& keeping) {
  const FrontTree& tree = *tree_;
  if (keeping.factor == Keeping::Factor::exact) factor_ = std::make_unique<FactorArray<T>>(tree, keeping.store);
  if (keeping.factor == Keeping::Factor::rounded)
    rounded_ = std::make_unique<FactorArray<SingleOf<T>>>(tree, keeping.store);
  Tenant workspace(keeping.store);
  const auto hold = [&](Offset live) { workspace.occupy(sizeof(T) * static_cast<double>(tree.smallEntries() + live)); };
  const std::array<Buffer<T>, 2> stacks{Buffer<T>(tree.stackEntries(0)), Buffer<T>(tree.stackEntries(1))};
  const Buffer<T> smallColumns(tree.smallColumns());
  std::map<int, Buffer<T>> largeUpdates;
  const auto updateOf = [&](int f) {
    const Front& front = tree.fronts()[f];
    return front.update < 0 ? largeUpdates.at(f).data() : stacks[front.stack].data() + front.update;
  };
  schur = {};
  const auto last = [&] {
    if (schur.size < tree.kept()) schur = Triangle<T>(Stairs{tree.kept()});
    return FrontMatrix<T>{schur.size, 0, nullptr, schur.entries.data(), schur.layout};
  };
  Assembler<T> assembler(tree, matrix);
  PieceWriter<T> writer(tree, factor_.get(), rounded_.get(), keeping);
  inversePivots_.reserve(tree.eliminated());

  for (int f = 0; f < length(tree.fronts()); ++f) {
    const Front& front = tree.fronts()[f];
    pulse();
    hold(front.live);
    const bool isLarge = front.columnEntries() >= largeArray;
    const Buffer<T> largeColumns = isLarge ? Buffer<T>::ofZeros(front.columnEntries()) : Buffer<T>();
    FrontMatrix<T> dense{
        front.size,  front.pivots, (isLarge ? largeColumns : smallColumns).data(), nullptr, Stairs{front.remaining()},
        isHermitian_};
    if (!isLarge) Assembler<T>::clear(dense.columns, dense.size, dense.pivots);
    if (front.update < 0) largeUpdates[f] = Buffer<T>::ofZeros(dense.layout.entries());
    dense.update = tree.endsInPlace(front) ? last().update : updateOf(f);
    if (!tree.endsInPlace(front) && front.update >= 0) Assembler<T>::clear(dense.update, dense.layout);

    assembler.select(tree.rows(front), front.size);
    regular_ = assembler.addMatrix(front.first, front.pivots, dense);
    if (!regular_) return;
    Offset live = front.live;
    for (int c = front.firstChild; c >= 0; c = tree.fronts()[c].nextSibling) {
      const Front& child = tree.fronts()[c];
      assembler.addBlock(updateOf(c), tree.rows(child) + child.pivots, {child.remaining()}, dense);
      if (child.update < 0 && largeUpdates.erase(c) > 0) live -= Stairs{child.remaining()}.entries();
    }
    hold(live);
    regular_ = eliminate(dense);
    if (!regular_) return;
    for (int k = 0; k < front.pivots; ++k) {
      T& pivot = dense.column(k)[k];
      negatives_ += std::real(pivot) < 0 ? 1 : 0;
      const double magnitude = std::abs(std::real(pivot)) + std::abs(std::imag(pivot));
      inversePivots_.push_back(pivot = T(1 / magnitude) / (pivot / magnitude));  // The sweeps multiply by D^-1.
    }
    writer.write(f, dense.columns, [&](int first, int end) {
      if (!isLarge) return;
      dropPages(dense.column(first), sizeof(T) * (end - first) * front.size);
      hold(live -= Offset{end - first} * front.size);
    });
    if (front.parent < 0 && !tree.endsInPlace(front)) {
      std::vector<int> positions(tree.rows(front) + front.pivots, tree.rows(front) + front.size);
      for (int& position : positions) position -= tree.eliminated();
      extendAdd(dense.update, dense.layout, positions.data(), last());
      largeUpdates.erase(f);
    }
  }
  hold(Stairs{tree.kept()}.entries());
  std::vector<int> keptRows(tree.kept());
  std::iota(keptRows.begin(), keptRows.end(), tree.eliminated());
  assembler.select(keptRows.data(), tree.kept());
  regular_ = assembler.addMatrix(tree.eliminated(), tree.kept(), last());
}

template <class T>
void PartialFactor<T>::round() {
  if (complex_) complex_->round();
  if (!factor_) return;
  // Whatever must go to disk goes now, and not while it is being read.
  { const Tenant room(factor_->store(), sizeof(SingleOf<T>) * static_cast<double>(tree_->factorEntries())); }
  auto rounded = std::make_unique<FactorArray<SingleOf<T>>>(*tree_, factor_->store());
  factor_->forEachStretch(Direction::forward, [&](const Stretch<T>& stretch) {
    const std::vector<PieceStart>& pieces = tree_->pieces();
    for (int piece = stretch.firstPiece; piece < stretch.endPiece; ++piece) {
      rounded->appendRounded(stretch.entries + (pieces[piece].entry - pieces[stretch.firstPiece].entry));
    }
  });
  rounded_ = std::move(rounded);
  factor_.reset();
}

template <class T>
void PartialFactor<T>::draw(const View& eliminated, const View& kept, Random& random) const {
  random.fillStandard(eliminated);
  scaleRows(eliminated, mapped(inversePivots_, [](T inverse) { return 1 / std::sqrt(std::real(inverse)); }));
  if (factor_ || (complex_ && complex_->factor_)) return backward(eliminated, kept);
  const DenseOf<float> rounded = as<float>(eliminated);
  backward<float>(rounded, as<float>(kept));
  copy(rounded, eliminated);
}

template <class T>
void PartialFactor<T>::prefetch(Direction direction) const {
  if (complex_) complex_->prefetch(direction);
  if (factor_) factor_->prefetch(direction);
  if (rounded_) rounded_->prefetch(direction);
}

template <class T>
template <class Real>
void PartialFactor<T>::run(Direction direction, const ViewOf<Real>& eliminated, const ViewOf<Real>& kept) const {
  if (!complex_) {
    using Stored = std::conditional_t<isSingle<Real>, SingleOf<T>, T>;
    const auto& array = std::get<const std::unique_ptr<FactorArray<Stored>>&>(std::tie(factor_, rounded_));
    const Stretches<Stored> stretches = [&](const auto& visit) { array->forEachStretch(direction, visit); };
    return sweep(*tree_, stretches, direction, eliminated, kept, isHermitian_);
  }
  if (eliminated.stride == eliminated.columns && kept.stride == kept.columns) {
    return complex_->run(direction, asComplex(eliminated), asComplex(kept));
  }
  const DenseOf<Real> head = clone(eliminated);
  const DenseOf<Real> tail = clone(kept);
  complex_->run(direction, asComplex(head), asComplex(tail));
  copy(head, eliminated);
  copy(tail, kept);
}

template class PartialFactor<double>;
template class PartialFactor<Complex>;
template void PartialFactor<double>::run(Direction, const ViewOf<float>&, const ViewOf<float>&) const;
template void PartialFactor<double>::run(Direction, const View&, const View&) const;
template void PartialFactor<Complex>::run(Direction, const View&, const View&) const;

}  // namespace RFDDES
