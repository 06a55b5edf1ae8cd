// Block Lanczos for an operator that is self-adjoint in the M inner product.
//
// Orthogonalising a block against the basis is bound by the speed of memory. So where nothing is near breaking down,
// the steps go in pairs: the first has the recurrence alone, and the second orthogonalises both blocks in one pass.
// That pass takes only the panels along which the blocks have grown. As long as the others overlap them little, the
// projected matrix is that of an orthonormal basis (Simon, Math. Comp. 42, 1984).
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "lanczos/Sketch.hpp"
#include "pencil/Pencil.hpp"

namespace RFDDES {

struct RitzPairs {
  std::vector<double> values;     ///< Of the operator, ascending.
  std::vector<double> residuals;  ///< In the M norm.
  /// Combines the basis into the Ritz vectors times the operator, over their values.
  Dense coefficients;
};

/// Its vectors are of T, and real or complex as those of the pencil. Every call is collective.
template <class T>
class BlockLanczos {
 public:
  /// Turns M x into the operator times x. The operator's largest eigenvalues should not be far from 1.
  using Operator = std::function<void(const ViewOf<T>&)>;

  /// Starts from a block of random numbers, and stays in the complement of the orthonormal vectors `deflated`. Its
  /// vectors may be `overlap` from orthonormal; with none, no steps go in pairs.
  BlockLanczos(const Pencil& pencil, Operator op, std::vector<BlockOf<T>> deflated, const ViewOf<T>& noise,
               double overlap = 0);

  /// False once the space is invariant, or its vectors have drifted too far into the null space of M.
  [[nodiscard]] bool canGrow() const;
  void step();
  [[nodiscard]] int size() const { return projected_.rows / parts_; }
  [[nodiscard]] RitzPairs ritzPairs() const;
  /// The inner products of the Ritz vectors with some others.
  [[nodiscard]] Dense innerProductsWith(const RitzPairs& pairs, const ViewOf<T>& x) const;
  /// The listed Ritz vectors, in the memory of the basis. They overlap as its vectors do.
  [[nodiscard]] PanelsOf<T> vectors(const RitzPairs& pairs, const std::vector<int>& listed) &&;

 private:
  /// The filled part of the panels.
  [[nodiscard]] std::vector<BlockOf<T>> basis() const;
  /// These make the next block of `image`, from which the recurrence has removed the squared lengths `removed`. The
  /// first two return false if that needs the care of the third, which returns what else it has removed. The second
  /// corrects the last block on the `diagonal` of the projection.
  bool openPair(const ViewOf<T>& image, const std::vector<double>& removed);
  bool closePair(const ViewOf<T>& image, const std::vector<double>& removed, const View& diagonal);
  Dense addCarefully(const ViewOf<T>& image, const std::vector<double>& removed);
  /// Makes `block` the next one in `target`, if one pass will orthonormalise it and each direction has a squared length
  /// above `shortest`. `weighted_` has M times it, on the right.
  bool addIfWellConditioned(const ViewOf<T>& block, double shortest, const std::function<ViewOf<T>()>& target);
  /// Appends a panel, and returns its entries.
  ViewOf<T> addPanel(DenseOf<T> entries);
  void push(OrthonormalisedOf<T> block);
  void abandonPair();

  const Pencil& pencil_;
  MetricOf<T> metric_;
  int parts_;  ///< Of a number in the small matrices.
  Operator operator_;
  std::vector<BlockOf<T>> deflated_;
  double overlap_;
  std::vector<BlockOf<T>> panels_;         ///< Each holds a block, or a pair of them.
  std::array<PinnedOf<T>, 2> lastPanels_;  ///< The recurrence works on these, the newest last.
  bool pairIsOpen_ = false;                ///< The last panel lacks its second block.
  ViewOf<T> previous_;
  ViewOf<T> current_;    ///< The residual block, which the operator has not met.
  DenseOf<T> weighted_;  ///< M times it on the left, and room for as much again.
  DenseOf<T> image_;     ///< Room for a block.
  Dense projected_;      ///< Upper triangle.
  Dense coupling_;       ///< Of the residual block to the one before.
  Sketch<T> sketch_;
  double shortest_ = 1;  ///< The least singular value of that coupling, in a pair.
  double firstGrowth_ = 1;
  double growth_ = 1;
};

}  // namespace RFDDES
