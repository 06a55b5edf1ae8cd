// Factors a Schur complement S = C + the subdomains' dense blocks.
//
// Each rank first eliminates the unknowns that only it touches. The Schur solver gets what that leaves on the unknowns
// between the ranks, which spares it most of the entries and every solve most of the messages.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "factor/PartialFactor.hpp"
#include "factor/SchurSolver.hpp"
#include "partition/Decomposition.hpp"

namespace RFDDES {

/// stiffness * A + mass * M + diag(diagonal)
template <class T>
struct Combination {
  T stiffness;
  T mass;
  const double* diagonal = nullptr;  ///< One entry for each row of this rank, or null.
};

/// The unknowns that are left to the Schur solver, and where this rank contributes to their matrix.
struct SharedSystem {
  /// Collective.
  explicit SharedSystem(const Decomposition& decomposition);

  int size = 0;
  /// Without subdomains the matrix is as sparse as the pencil; with them, this rank's contribution is full.
  std::optional<Graph> sparsePattern;
  std::optional<SchurPattern> pattern;
};

/// Every call is collective.
template <class T>
class InterfaceFactor {
 public:
  /// `blocks` holds each subdomain's contribution, on its boundary.
  InterfaceFactor(const Decomposition& decomposition, const SharedSystem& shared, const Combination<T>& matrix,
                  const std::vector<Triangle<T>>& blocks, const std::string& solver = mumpsName);

  /// Whether the local eliminations met no zero pivot, and whether the Schur solver met none either.
  [[nodiscard]] bool condensed() const { return condensed_; }
  [[nodiscard]] bool regular() const { return condensed_ && (!solver_ || solver_->regular()); }
  /// The negative eigenvalues of S, if T is real.
  [[nodiscard]] long long negatives() const { return negatives_; }
  /// Takes this rank's contribution to the right-hand sides on the unknowns it touches, and leaves the solution there.
  void solve(const View& touched) const;

 private:
  const Interface& interface_;
  PartialFactor<T> local_;
  std::vector<double> scaling_;  ///< Of the shared unknowns, to a diagonal near 1.
  std::unique_ptr<SchurSolver<T>> solver_;
  long long negatives_ = 0;
  bool condensed_ = false;
};

}  // namespace RFDDES
