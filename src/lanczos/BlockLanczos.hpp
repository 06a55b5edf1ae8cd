// Block Lanczos for an operator that is self-adjoint in the M inner product.
//
// Orthogonalising a block against the basis is bound by the speed of memory. So where nothing is near breaking down,
// the steps go in pairs: the first has the recurrence alone, and the second orthogonalises both blocks in one pass.
// That is Grcar's periodic reorthogonalisation (see Simon, Math. Comp. 42, 1984), with a period of two.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// Every call is collective.
class BlockLanczos {
 public:
  /// Turns M x into the operator times x. The operator's largest eigenvalues should not be far from 1.
  using Operator = std::function<void(const View&)>;

  struct RitzPairs {
    std::vector<double> values;     ///< Of the operator, ascending.
    std::vector<double> residuals;  ///< In the M norm.
    /// Combines the basis into the Ritz vectors times the operator, over their values.
    Dense coefficients;
  };

  /// Starts from a block of random numbers, and stays in the complement of the orthonormal vectors `deflated`. Its
  /// vectors may be `overlap` from orthonormal; with none, no steps go in pairs.
  BlockLanczos(const Pencil& pencil, Operator op, std::vector<Block> deflated, const View& noise, double overlap = 0);

  /// False once the space is invariant, or its vectors have drifted too far into the null space of M.
  [[nodiscard]] bool canGrow() const;
  void step();
  [[nodiscard]] int size() const { return projected_.rows; }
  [[nodiscard]] RitzPairs ritzPairs() const;
  /// The inner products of the Ritz vectors with some others.
  [[nodiscard]] Dense innerProductsWith(const RitzPairs& pairs, const View& x) const;
  /// The listed Ritz vectors, in the memory of the basis.
  [[nodiscard]] Panels vectors(const RitzPairs& pairs, const std::vector<int>& listed) &&;

 private:
  /// The filled part of the panels.
  [[nodiscard]] std::vector<Block> basis() const;
  /// These make the next block of `image`, from which the recurrence has removed the squared lengths `removed`. The
  /// first two return false if that needs the care of the third, which returns what else it has removed.
  bool openPair(const View& image, const std::vector<double>& removed);
  bool closePair(const View& image, const std::vector<double>& removed);
  Dense addCarefully(const View& image, const std::vector<double>& removed);
  /// Makes `block` the next one in `target`, if one pass will orthonormalise it. `weighted_` has M times it, right.
  bool addIfWellConditioned(const View& block, const std::vector<double>& removed, const std::function<View()>& target);
  /// Appends a panel, and returns its entries.
  View addPanel(Dense entries);
  void push(Orthonormalised block);
  void abandonPair();

  const Pencil& pencil_;
  Metric metric_;
  Operator operator_;
  std::vector<Block> deflated_;
  double overlap_;
  std::vector<Block> panels_;         ///< Each holds a block, or a pair of them.
  std::array<Pinned, 2> lastPanels_;  ///< The recurrence works on these, the newest last.
  bool pairIsOpen_ = false;           ///< The last panel lacks its second block.
  View previous_;
  View current_;     ///< The residual block, which the operator has not met.
  Dense weighted_;   ///< M times it on the left, and room for as much again.
  Dense image_;      ///< Room for a block.
  Dense projected_;  ///< Upper triangle.
  Dense coupling_;   ///< Of the residual block to the one before.
  double firstGrowth_ = 1;
  double growth_ = 1;
};

}  // namespace RFDDES
