// The symbolic part of a multifrontal partial factorisation (Liu, SIAM Review 34, 1992). One tree serves all shifts.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "kernels/Sparse.hpp"

namespace RFDDES {

/// The parent of each of the first `eliminated` vertices of a symmetric graph; `eliminated` for a root.
std::vector<int> eliminationTree(const Graph& graph, int eliminated);

/// Consecutive pivots that are eliminated together from one dense matrix.
struct Front {
  int first = 0;   ///< The first pivot.
  int pivots = 0;  ///< Their number.
  int size = 0;    ///< The pivots and the later unknowns that they touch.
  int inner = 0;   ///< Those of them that are eliminated, here or later.
  int parent = -1;
  int firstChild = -1;
  int nextSibling = -1;
  int stack = 0;      ///< Which of the two stacks holds its update; its children use the other.
  Offset rows = 0;    ///< Where its unknowns are listed.
  Offset factor = 0;  ///< Where its columns of L start; see Slabs.hpp.
  Offset update = 0;  ///< Where its update starts on the stack, or -1 if that is too large to be put there.
  Offset live = 0;    ///< The entries of all large columns and updates, and of the Schur complement, at its turn.

  [[nodiscard]] int remaining() const { return size - pivots; }
  [[nodiscard]] Offset columnEntries() const { return Offset{size} * pivots; }
};

/// From so many entries, the columns or the update of a front get memory of their own, and give it back when done.
constexpr Offset largeArray = smallestMapping / sizeof(double);

/// Where a piece of a factor starts, which is with a panel. A piece goes to disk and comes back whole.
struct PieceStart {
  int front = 0;
  int pivot = 0;  ///< Among those of the front.
  Offset entry = 0;
};

class FrontTree {
 public:
  FrontTree() = default;
  /// For eliminating the first `eliminated` vertices of a symmetric graph, which must be in postorder. Only
  /// their neighbours are read. If there are `weights`, vertex v stands for so many consecutive unknowns.
  FrontTree(const Graph& graph, int eliminated, const std::vector<int>& weights = {});
  /// For the real matrix that stands for a complex one with this graph, as in kernels/Field.hpp.
  static FrontTree doubled(const Graph& graph, int eliminated, std::vector<int> weights = {});
  /// For eliminating all of a full matrix.
  static FrontTree full(int size);

  /// Whether the fronts have room for all entries of a symmetric matrix.
  [[nodiscard]] bool holds(const Graph& matrix) const;

  /// The tree of that complex matrix, or null.
  [[nodiscard]] const FrontTree* complex() const { return complex_.get(); }
  /// The tree by which the matrix is factored at a real shift: the complex one if there is one.
  [[nodiscard]] const FrontTree& factored() const { return complex_ ? *complex_ : *this; }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int eliminated() const { return eliminated_; }
  [[nodiscard]] int kept() const { return size_ - eliminated_; }
  /// Children come before their parents.
  [[nodiscard]] const std::vector<Front>& fronts() const { return fronts_; }
  /// The unknowns of a front, ascending.
  [[nodiscard]] const int* rows(const Front& front) const { return &rows_[front.rows]; }
  [[nodiscard]] Offset factorEntries() const { return factorEntries_; }
  [[nodiscard]] Offset stackEntries(int stack) const { return stackEntries_[stack]; }
  /// One for each piece, and one for the end.
  [[nodiscard]] const std::vector<PieceStart>& pieces() const { return pieces_; }
  /// Whether a front leaves the whole Schur complement, and so can add to it in place.
  [[nodiscard]] bool endsInPlace(const Front& front) const { return front.parent < 0 && front.remaining() == kept(); }
  /// The entries of the workspace for all small fronts.
  [[nodiscard]] Offset smallEntries() const { return stackEntries_[0] + stackEntries_[1] + smallColumns_; }
  [[nodiscard]] Offset smallColumns() const { return smallColumns_; }
  /// Of one factorisation in real arithmetic.
  [[nodiscard]] double flops() const { return flops_; }
  /// Of one sweep over L with one real vector.
  [[nodiscard]] double sweepFlops() const { return sweepFlops_; }

 private:
  /// Vertex v has the unknowns from starts[v] to before starts[v + 1].
  void findFronts(const Graph& graph, int eliminated, const std::vector<int>& starts);
  void placeFronts();
  void cutPieces();

  std::shared_ptr<const FrontTree> complex_;
  int size_ = 0;
  int eliminated_ = 0;
  std::vector<Front> fronts_;
  std::vector<PieceStart> pieces_{PieceStart()};
  std::vector<int> rows_;
  Offset factorEntries_ = 0;
  std::array<Offset, 2> stackEntries_{};
  Offset smallColumns_ = 0;
  double flops_ = 0;
  double sweepFlops_ = 0;
};

}  // namespace RFDDES
