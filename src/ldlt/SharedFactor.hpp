// Factors a sum of one full block from each rank, up a SharedTree.
//
// What the top front does not eliminate goes to the Schur solver, spread over all ranks: the whole front if it is
// complex, and the pivoted unknowns of a real one if they are too many for one tile.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "amesos2/SchurSolver.hpp"
#include "ldlt/PartialFactor.hpp"
#include "ldlt/SharedTree.hpp"

namespace RFDDES {

/// What the factorisations up one tree keep of their Schur solver. The first that needs it fills it in.
struct SharedTop {
  Handover handover;
  SchurPattern pattern;
};

/// Every call but the destructor is collective.
template <class T>
class SharedFactor {
 public:
  /// Entry (i, j) of this rank's block counts times scaling[i] scaling[j]. The tree must outlive the factor.
  SharedFactor(const SharedTree& tree, Triangle<T> block, const std::vector<double>& scaling,
               std::shared_ptr<const SharedTop>& top, const std::string& solver = mumpsName,
               const std::shared_ptr<Store>& store = nullptr);

  /// Whether the eliminations before the pivoted unknowns met no singular tile, and whether the matrix is regular.
  [[nodiscard]] bool condensed() const { return condensed_; }
  [[nodiscard]] bool regular() const { return regular_; }
  /// The negative eigenvalues, if T is real.
  [[nodiscard]] long long negatives() const { return negatives_; }

  /// Takes this rank's contribution to the right-hand sides of the scaled matrix, and leaves the solution there.
  void solve(const View& contribution) const;
  /// For a real and definite matrix, random solutions whose covariance is its inverse. The Schur solver cannot give
  /// those.
  [[nodiscard]] bool canDraw() const { return !solver_; }
  void draw(const View& solutions, Random& random) const;

 private:
  /// Runs work(depth + 1) if this rank has a front there.
  template <class Work>
  void descend(int depth, const Work& work) const;
  [[nodiscard]] int stepsAt(int depth) const;
  /// Takes what remains of a front out of it, and adds it to another.
  void moveRemainder(int depth, const Assembly& assembly, const TiledFront<T>& target);
  /// `own` stands for the memory of the block.
  void factor(int depth, Triangle<T>& block, Tenant& own, const std::vector<double>& scaling);
  void factorTop(std::shared_ptr<const SharedTop>& top, const std::string& solver);
  [[nodiscard]] std::vector<Dense> zerosOnFronts(int columns) const;
  /// `blocks` has the loads or solutions on each front, and last on this rank's own unknowns.
  [[nodiscard]] View remainingRows(int depth, const std::vector<View>& blocks) const;
  void forward(int depth, const std::vector<View>& blocks) const;
  void backward(int depth, const std::vector<View>& blocks) const;

  const SharedTree& tree_;
  std::vector<std::unique_ptr<TiledFront<T>>> fronts_;
  std::shared_ptr<const SharedTop> top_;
  std::unique_ptr<SchurSolver<T>> solver_;
  long long negatives_ = 0;
  bool condensed_ = true;
  bool regular_ = true;
};

}  // namespace RFDDES
