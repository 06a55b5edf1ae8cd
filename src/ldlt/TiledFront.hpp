// One dense front on a group of ranks, and the elimination of its leading tiles.
//
// Pivoting stays within a tile. Every sum runs in a fixed order, so results repeat.
#pragma once

#include <memory>
#include <vector>

#include "kernels/Block.hpp"
#include "kernels/Random.hpp"
#include "ldlt/PivotTile.hpp"
#include "ldlt/Tiling.hpp"

namespace RFDDES {

/// A block of right-hand sides has a row for each of this rank's columns of the front.
template <class T>
class TiledFront {
 public:
  /// A matrix of zeros. The tiling must outlive it.
  TiledFront(Comm comm, const Tiling& tiling, const std::shared_ptr<Store>& store = nullptr);

  /// One of this rank's rows, by its place in the front.
  struct Row {
    Planes<T> strip;
    int row;
    int firstColumn;

    /// By the number of a column among this rank's. It must not be left of the diagonal.
    [[nodiscard]] T operator[](int column) const { return strip(row, column - firstColumn); }
    void add(int column, T value) const { strip.set(row, column - firstColumn, (*this)[column] + value); }
  };
  [[nodiscard]] Row row(int position) const;

  /// Collective. Eliminates so many tiles, which leaves the Schur complement in the others.
  void eliminate(int steps);
  /// Frees that.
  void dropRemainder();

  /// Whether a tile of the diagonal was regular, or is not this rank's; and the negative eigenvalues of this rank's.
  [[nodiscard]] bool regular(int tile) const { return pivots_[tile].regular(); }
  [[nodiscard]] long long negatives() const;

  /// Collective. Takes loads on the ranks that lead their tiles. Those that it leaves on the remaining tiles add up
  /// over each column of the grid.
  void forward(const View& x) const;
  /// Collective. Takes what forward() left, with the solution on the remaining tiles, and completes the solution on
  /// the ranks that have any tile of its column.
  void backward(const View& x) const;
  /// In place of forward(), for a real and definite front: random rows whose covariance is D.
  void drawLoads(const View& x, Random& random) const;

 private:
  /// The three parts of a step. Row `step` becomes V = D^-1 W, and the rows below lose V' W.
  void factorPivot(int step);
  [[nodiscard]] Dense solveRow(int step);
  void update(int step, Dense solved);

  [[nodiscard]] bool hasRow(int tile) const { return tiling_.hasRow(comm_.rank(), tile); }
  [[nodiscard]] bool hasColumn(int tile) const { return tiling_.hasColumn(comm_.rank(), tile); }
  [[nodiscard]] bool leads(int tile) const { return tiling_.owner(tile, tile) == comm_.rank(); }
  [[nodiscard]] double stripBytes(int firstTile) const;
  [[nodiscard]] int columnsFrom(int tile) const { return starts_.back() - starts_[tile]; }

  Comm comm_;
  const Tiling& tiling_;
  std::vector<int> starts_;
  int steps_ = 0;
  Tenant workspace_;  ///< For the strips.
  /// For each of this rank's rows of tiles, its columns from the diagonal on, until it is eliminated.
  std::vector<Dense> strips_;
  std::vector<Block> finished_;  ///< From then on, those after it.
  std::vector<PivotTile<T>> pivots_;
};

}  // namespace RFDDES
