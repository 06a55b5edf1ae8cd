// Block elimination of a combination of A and M: the subdomains first, then their Schur complement.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "pencil/InterfaceFactor.hpp"
#include "pencil/Pencil.hpp"

namespace RFDDES {

/// The negative eigenvalues of B_j - shift M_B for each subdomain of this rank.
std::vector<int> interiorNegatives(const Decomposition& decomposition, double shift);

/// What a factorisation shows on its way.
struct Passage {
  long long negatives = 0;
  std::vector<int> interiorNegatives;
  Dense products;  ///< B' K^-1 B, for the matrix K and the loads B.
};

/// Collective. Factors a real matrix, and stores nothing of it below the fronts between ranks. It overwrites the loads,
/// whose number is a multiple of 8, or 0. Gives nothing if a pivot vanishes.
std::optional<Passage> factorInPassing(const Decomposition& decomposition, const Combination<double>& matrix,
                                       const View& loads = {});

/// Every call is collective.
template <class T>
class SplitFactor {
 public:
  enum class Keep { interfaceOnly, factors, factorsAndContributions };

  SplitFactor(const Decomposition& decomposition, const Combination<T>& matrix, Keep keep = Keep::factors,
              const std::string& solver = mumpsName);

  /// Whether the eliminations without pivoting succeeded, and whether the whole factorisation did.
  [[nodiscard]] bool condensed() const { return interface_ && interface_->condensed(); }
  [[nodiscard]] bool regular() const { return interface_ && interface_->regular(); }
  [[nodiscard]] long long negatives() const { return negatives_; }
  [[nodiscard]] const std::vector<int>& interiorNegatives() const { return interiorNegatives_; }
  [[nodiscard]] const PartialFactor<T>& interior(int subdomain) const { return interiors_[subdomain]; }
  [[nodiscard]] const InterfaceFactor<T>& interface() const { return interface_.value(); }
  /// What a subdomain adds to S, if that was kept.
  [[nodiscard]] Triangle<T> takeContribution(int subdomain) { return std::move(contributions_[subdomain]); }

  /// Overwrites right-hand sides on all rows of this rank.
  void solve(const View& x, const SubdomainVisits& visits = {}) const;
  /// y = S^-1 y, on the interface rows of this rank.
  void solveInterface(const View& y) const;

 private:
  const Decomposition& decomposition_;
  std::vector<PartialFactor<T>> interiors_;
  std::vector<Triangle<T>> contributions_;
  std::vector<int> interiorNegatives_;
  std::optional<InterfaceFactor<T>> interface_;
  long long negatives_ = 0;
};

/// Collective. One block solve. For each subdomain j, condense(j, boundary) adds its load to the zeroed `boundary`;
/// then S is solved for these loads and the `ownedRows`, which it overwrites; then expand(j, boundary) gets the result.
template <class T>
void solveBySubdomains(const Interface& interface, const InterfaceFactor<T>& factor, const View& ownedRows,
                       const std::function<void(int, const View&)>& condense,
                       const std::function<void(int, const View&)>& expand, const SubdomainVisits& visits);

/// Collective. One product. apply(j, in, out) takes the values on subdomain j's boundary and sets its contribution
/// there; these are added to mix(C, M_C) x on the interface.
void applyBySubdomains(const Interface& interface, const Mix& mix, const View& ownedRows, const View& result,
                       const std::function<void(int, const View&, const View&)>& apply);

}  // namespace RFDDES
