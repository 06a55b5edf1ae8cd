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

/// Collective. The negative eigenvalues of a real matrix, by a factorisation that stores nothing below the fronts
/// between ranks. Nothing if a pivot vanishes.
std::optional<long long> negativesOf(const Decomposition& decomposition, const Combination<double>& matrix);

/// Every call is collective.
template <class T>
class SplitFactor {
 public:
  /// The first two need a real T.
  enum class Keep { nothing, rounded, interfaceOnly, factors, factorsAndContributions };

  /// With those two it may take `loads` along, and overwrites them. Their number is a multiple of 8.
  SplitFactor(const Decomposition& decomposition, const Combination<T>& matrix, Keep keep = Keep::factors,
              const std::string& solver = mumpsName, const View& loads = {});

  /// Whether the eliminations without pivoting succeeded, and whether the whole factorisation did.
  [[nodiscard]] bool condensed() const { return interface_ && interface_->condensed(); }
  [[nodiscard]] bool regular() const { return interface_ && interface_->regular(); }
  [[nodiscard]] long long negatives() const { return negatives_; }
  [[nodiscard]] const std::vector<int>& interiorNegatives() const { return interiorNegatives_; }
  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }
  [[nodiscard]] const PartialFactor<T>& interior(int subdomain) const { return interiors_[subdomain]; }
  [[nodiscard]] const InterfaceFactor<T>& interface() const { return interface_.value(); }
  /// B' K^-1 B for the matrix K and the loads B, before any rounding.
  [[nodiscard]] const Dense& loadProducts() const { return loadProducts_; }
  /// What a subdomain adds to S, if that was kept.
  [[nodiscard]] Triangle<T> takeContribution(int subdomain) { return std::move(contributions_[subdomain]); }
  /// As PartialFactor::round(), below the fronts between ranks.
  void round() {
    decomposition_.comm.together([&] {
      for (PartialFactor<T>& interior : interiors_) interior.round();
      interface_.value().round();
    });
    returnFreePages();
  }

  /// Overwrites right-hand sides on all rows of this rank.
  template <class Real>
  void solve(const ViewOf<Real>& x, const SubdomainVisitsOf<Real>& visits = {}) const;
  /// As in SharedFactor, on all rows of this rank.
  [[nodiscard]] Dense draw(int count) const;
  /// y = S^-1 y, on the interface rows of this rank.
  void solveInterface(const View& y) const;

 private:
  /// From the loads after the forward solve, on the interiors and on the touched unknowns.
  void sumLoadProducts(const View& loads, const View& touched);

  const Decomposition& decomposition_;
  std::vector<PartialFactor<T>> interiors_;
  std::vector<Triangle<T>> contributions_;
  std::vector<int> interiorNegatives_;
  std::optional<InterfaceFactor<T>> interface_;
  long long negatives_ = 0;
  Dense loadProducts_;
};

/// Collective. One block solve. For each subdomain j, condense(j, boundary) adds its load to the zeroed `boundary`;
/// then S is solved for these loads and the `ownedRows`, which it overwrites; then expand(j, boundary) gets the result.
template <class T, class Real, class Condense, class Expand>
void solveBySubdomains(const Interface& interface, const InterfaceFactor<T>& factor, const ViewOf<Real>& ownedRows,
                       const Condense& condense, const Expand& expand, const SubdomainVisitsOf<Real>& visits) {
  const int count = length(interface.boundaries);
  std::vector<DenseOf<Real>> loads(count);
  parallelFor("RFDDES::Interior::condense", count, [&](int j) {
    loads[j] = zeros<Real>(length(interface.boundaries[j]), ownedRows.columns);
    if (visits.before) visits.before(j);
    condense(j, loads[j]);
  });
  const DenseOf<Real> touched = zeros<Real>(interface.touched(), ownedRows.columns);
  copy(ownedRows, touched);
  for (int j = 0; j < count; ++j) addToRows(loads[j], interface.boundaries[j], touched);
  factor.solve(touched);
  copy(touched.rowRange(0, interface.owned), ownedRows);
  parallelFor("RFDDES::Interior::expand", count, [&](int j) {
    const DenseOf<Real> boundary = selectRows(touched, interface.boundaries[j]);
    expand(j, boundary);
    if (visits.after) visits.after(j, boundary);
  });
}

/// Collective. One product. apply(j, in, out) takes the values on subdomain j's boundary and sets its contribution
/// there; these are added to mix(C, M_C) x on the interface.
template <class Real, class Apply>
void applyBySubdomains(const Interface& interface, const Mix& mix, const ViewOf<Real>& ownedRows,
                       const ViewOf<Real>& result, const Apply& apply) {
  const int count = length(interface.boundaries);
  const DenseOf<Real> touched = interface.spread(ownedRows);
  std::vector<DenseOf<Real>> contributions(count);
  parallelFor("RFDDES::Interior::apply", count, [&](int j) {
    contributions[j] = DenseOf<Real>(length(interface.boundaries[j]), touched.columns);
    apply(j, selectRows(touched, interface.boundaries[j]), contributions[j]);
  });
  const DenseOf<Real> sum(touched.rows, touched.columns);
  interface.matrices.apply(mix, touched, sum);
  for (int j = 0; j < count; ++j) addToRows(contributions[j], interface.boundaries[j], sum);
  interface.collect(sum, result);
}

}  // namespace RFDDES
