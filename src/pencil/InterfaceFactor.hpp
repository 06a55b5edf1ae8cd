// Factors a Schur complement S = C + the subdomains' dense blocks.
//
// Each rank first eliminates the unknowns that only it touches. The ranks then eliminate what that leaves between them,
// up the separator tree. Without subdomains, the Schur solver gets the whole pencil.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "amesos2/SchurSolver.hpp"
#include "ldlt/PartialFactor.hpp"
#include "ldlt/SharedFactor.hpp"
#include "pencil/Decomposition.hpp"

namespace RFDDES {

/// stiffness * A + mass * M + diag(diagonal)
template <class T>
struct Combination {
  T stiffness;
  T mass;
  const double* diagonal = nullptr;  ///< One entry for each row of this rank, or null.
  /// The same for the square roots of the sizes of the rows, where the diagonals of A and M do not show them.
  std::optional<std::vector<double>> weights = std::nullopt;
  bool isProjected = false;             ///< On real bases, so that it no longer stands for a complex matrix.
  Pivoting pivoting = Pivoting::usual;  ///< It counts only without subdomains.
};

/// How many subdomains a rank factors together. Their contributions then wait for their turn.
int subdomainsAtOnce();

/// Every call is collective.
template <class T>
class InterfaceFactor {
 public:
  /// `contribution` gives that of a subdomain on its boundary, or nothing if it met a zero pivot. It is called once for
  /// each, on any thread, until one is missing.
  ///
  /// `keeping` is for what the rank condenses; the fronts between ranks are always kept exactly. `isTaken` learns of
  /// each contribution before its rows are eliminated, on the calling thread.
  InterfaceFactor(const Decomposition& decomposition, const Combination<T>& matrix, const BlockSource<T>& contribution,
                  const Keeping& keeping, const std::string& solver = mumpsName,
                  const std::function<void(int)>& isTaken = {});

  /// Whether the eliminations without full pivoting met no zero pivot, and whether the last one met none either.
  [[nodiscard]] bool condensed() const { return condensed_; }
  [[nodiscard]] bool regular() const { return regular_; }
  /// The negative eigenvalues of S, if T is real.
  [[nodiscard]] long long negatives() const { return negatives_; }
  /// Takes this rank's contribution to the right-hand sides on the unknowns it touches, and leaves the solution there.
  template <class Real>
  void solve(const ViewOf<Real>& touched) const;

  /// As in SharedFactor, on the touched unknowns.
  [[nodiscard]] bool canDraw() const { return shared_ && shared_->canDraw(); }
  void draw(const View& touched, Random& random) const;

  /// The parts of a solve: the factor of the unknowns that this rank condenses, and the solve on the other touched
  /// ones.
  [[nodiscard]] const PartialFactor<T>& local() const { return local_; }
  void round() { local_.round(); }
  void solveShared(const View& touched) const;
  void solveShared(const ViewOf<float>& touched) const;

 private:
  void solveBetweenRanks(const View& kept) const;
  void factorWhole(const Decomposition& decomposition, const Summands<T>& summands, const std::string& solver,
                   Pivoting pivoting);

  const Interface& interface_;
  PartialFactor<T> local_;
  std::vector<double> scaling_;  ///< Of the shared unknowns, to a diagonal near 1.
  std::optional<SharedFactor<T>> shared_;
  std::optional<SchurSolver<T>> whole_;  ///< Instead of that.
  long long negatives_ = 0;
  bool condensed_ = false;
  bool regular_ = false;
};

}  // namespace RFDDES
