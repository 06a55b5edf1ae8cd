// Factors a Schur complement S = C + the subdomains' dense blocks.
//
// Each rank first eliminates the unknowns that only it touches. The Schur solver gets what that leaves on the unknowns
// between the ranks, which spares it most of the entries and every solve most of the messages.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "factor/DenseSchur.hpp"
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

/// Every call is collective.
template <class T>
class InterfaceFactor {
 public:
  /// `contribution` gives that of a subdomain on its boundary, or nothing if it met a zero pivot. It is called once for
  /// each, on any thread, until one is missing.
  InterfaceFactor(const Decomposition& decomposition, const Combination<T>& matrix, const BlockSource<T>& contribution,
                  const std::string& solver = mumpsName);

  /// Whether the local eliminations met no zero pivot, and whether the Schur solver met none either.
  [[nodiscard]] bool condensed() const { return condensed_; }
  [[nodiscard]] bool regular() const { return regular_; }
  /// The negative eigenvalues of S, if T is real.
  [[nodiscard]] long long negatives() const { return negatives_; }
  /// Takes this rank's contribution to the right-hand sides on the unknowns it touches, and leaves the solution there.
  void solve(const View& touched) const;

  /// The parts of that: the factor of the unknowns that this rank condenses, and the solve on the other touched ones.
  [[nodiscard]] const PartialFactor<T>& local() const { return local_; }
  void solveShared(const View& touched) const;

 private:
  /// Factors what the ranks share. `pattern` is that of `values`, or empty for a full triangle.
  void factorShared(const Decomposition& decomposition, Graph pattern, std::vector<T> values,
                    const std::string& solver);

  const Interface& interface_;
  PartialFactor<T> local_;
  std::vector<double> scaling_;  ///< Of the shared unknowns, to a diagonal near 1.
  std::unique_ptr<SchurSolver<T>> solver_;
  std::optional<DenseSchur> dense_;  ///< Instead of that.
  long long negatives_ = 0;
  bool condensed_ = false;
  bool regular_ = false;
};

}  // namespace RFDDES
