#include "pencil/SplitFactor.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/Numbers.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

template <class T>
PartialFactor<T> eliminateInterior(const Subdomain& subdomain, const Combination<T>& matrix, Triangle<T>& block,
                                   const Keeping& keeping) {
  Summands<T> summands{subdomain.matrices, matrix.stiffness, matrix.mass};
  summands.isHermitian = !isComplex<T> && subdomain.tree->complex() != nullptr;
  if (matrix.diagonal != nullptr) {
    summands.diagonal = matrix.diagonal + subdomain.firstRow;
    summands.diagonalSize = subdomain.interior;
  }
  return {*subdomain.tree, summands, block, keeping};
}

/// Adds z' D^-1 z for what a forward solve has left on the eliminated rows.
void addProducts(const PartialFactor<double>& factor, const View& z, const View& sum) {
  const Dense divided = clone(z);
  scaleRows(divided, factor.inversePivots());
  addInnerProducts(z, divided, sum);
}

}  // namespace

std::vector<int> interiorNegatives(const Decomposition& decomposition, double shift) {
  std::vector<int> negatives(decomposition.subdomains.size());
  parallelFor("RFDDES::Interior::factor", length(negatives), [&](int j) {
    Triangle<double> block;
    negatives[j] = eliminateInterior<double>(decomposition.subdomains[j], {1, -shift}, block,
                                             {decomposition.store, Keeping::Factor::none})
                       .negatives();
  });
  return negatives;
}

std::optional<long long> negativesOf(const Decomposition& decomposition, const Combination<double>& matrix) {
  const SplitFactor<double> factor(decomposition, matrix, SplitFactor<double>::Keep::nothing);
  return factor.regular() ? std::optional(factor.negatives()) : std::nullopt;
}

template <class T>
SplitFactor<T>::SplitFactor(const Decomposition& decomposition, const Combination<T>& matrix, Keep keep,
                            const std::string& solver, const View& loads)
    : decomposition_(decomposition),
      interiors_(decomposition.subdomains.size()),
      contributions_(interiors_.size()),
      interiorNegatives_(interiors_.size()) {
  using Kept = Keeping::Factor;
  const Kept onInterface = keep == Keep::nothing ? Kept::none : keep == Keep::rounded ? Kept::rounded : Kept::exact;
  const Interface& interface = decomposition.interface;
  const bool isLoaded = loads.columns > 0;
  const Dense touched = zeros(interface.touched(), loads.columns);
  if (isLoaded) copy(decomposition.interfaceRows(loads), touched);
  std::vector<Dense> boundaries(interiors_.size());

  const auto eliminate = [&](int j) -> std::optional<Triangle<T>> {
    const Subdomain& subdomain = decomposition.subdomains[j];
    boundaries[j] = zeros(subdomain.boundary(), loads.columns);
    const Keeping keeping{decomposition.store, keep == Keep::interfaceOnly ? Kept::none : onInterface,
                          isLoaded ? subdomain.rowsOf(loads) : View(), boundaries[j]};
    Triangle<T> contribution;
    PartialFactor<T> factor = eliminateInterior(subdomain, matrix, contribution, keeping);
    if (!factor.regular()) return std::nullopt;
    interiorNegatives_[j] = factor.negatives();
    if (keep != Keep::interfaceOnly) interiors_[j] = std::move(factor);
    if (keep == Keep::factorsAndContributions) {
      contributions_[j] = Triangle<T>(contribution.size);
      for (int k = 0; k < contribution.size; ++k)
        std::copy_n(&contribution(k, k), contribution.size - k, &contributions_[j](k, k));
    }
    return contribution;
  };
  const auto addLoads = [&](int j) { addToRows(std::exchange(boundaries[j], {}), interface.boundaries[j], touched); };
  const int condensed = isLoaded ? interface.condensed() : 0;
  const Keeping keeping{decomposition.store, onInterface, touched.rowRange(0, condensed),
                        touched.rowRange(condensed, touched.rows - condensed)};
  interface_.emplace(decomposition, matrix, eliminate, keeping, solver, addLoads);
  if (isLoaded && regular()) sumLoadProducts(loads, touched);
  negatives_ = interface_->negatives() +
               decomposition.comm.total(std::accumulate(interiorNegatives_.begin(), interiorNegatives_.end(), 0LL));
  if (!decomposition.store || keep == Keep::nothing) return;
  decomposition.store->makeRoom();
  constexpr double largeFactor = 3e7;  // Entries on a rank. Its small fronts leave much in the heap.
  if (decomposition.factorEntries > largeFactor * decomposition.comm.size()) returnFreePages();
}

template <class T>
void SplitFactor<T>::sumLoadProducts(const View& loads, const View& touched) {
  if constexpr (!isComplex<T>) {
    const int width = loads.columns;
    const Dense terms = zeros(length(interiors_) * width, width);
    parallelFor("RFDDES::Interior::loads", length(interiors_), [&](int j) {
      addProducts(interiors_[j], decomposition_.subdomains[j].rowsOf(loads), terms.rowRange(j * width, width));
    });
    loadProducts_ = zeros(width, width);
    for (int j = 0; j < length(interiors_); ++j) add(1, terms.rowRange(j * width, width), loadProducts_);
    const int condensed = decomposition_.interface.condensed();
    addProducts(interface().local(), touched.rowRange(0, condensed), loadProducts_);
    const View shared = touched.rowRange(condensed, touched.rows - condensed);
    const Dense sharedLoads = clone(shared);
    interface().solveShared(touched);
    addInnerProducts(sharedLoads, shared, loadProducts_);
    sumOverRanks(decomposition_.comm, loadProducts_);
  }
}

template <class T>
template <class Real>
void SplitFactor<T>::solve(const ViewOf<Real>& x, const SubdomainVisitsOf<Real>& visits) const {
  const auto& subdomains = decomposition_.subdomains;
  const auto condense = [&](int j, const ViewOf<Real>& boundary) {
    (j + 1 < length(interiors_) ? interiors_[j + 1] : interface().local()).prefetch(Direction::forward);
    interiors_[j].forward(subdomains[j].rowsOf(x), boundary);
  };
  const auto expand = [&](int j, const ViewOf<Real>& boundary) {
    if (j + 1 < length(interiors_)) interiors_[j + 1].prefetch(Direction::backward);
    interiors_[j].backward(subdomains[j].rowsOf(x), boundary);
  };
  solveBySubdomains(decomposition_.interface, interface(), decomposition_.interfaceRows(x), condense, expand, visits);
}

template <class T>
Dense SplitFactor<T>::draw(int count) const {
  constexpr int seed = 4;
  const Interface& interface = decomposition_.interface;
  const Dense touched(interface.touched(), count);
  Random random(seed, decomposition_.comm.rank());
  interface_.value().draw(touched, random);
  Dense x(decomposition_.rows(), count);
  copy(touched.rowRange(0, interface.owned), decomposition_.interfaceRows<double>(x));
  parallelFor("RFDDES::Interior::expand", length(interiors_), [&](int j) {
    const Subdomain& subdomain = decomposition_.subdomains[j];
    Random own(seed + 1, subdomain.number);
    interiors_[j].draw(subdomain.rowsOf<double>(x), selectRows(touched, interface.boundaries[j]), own);
  });
  return x;
}

template <class T>
void SplitFactor<T>::solveInterface(const View& y) const {
  const Dense touched = zeros(decomposition_.interface.touched(), y.columns);
  copy(y, touched);
  interface_.value().solve(touched);
  copy(touched.rowRange(0, y.rows), y);
}

template class SplitFactor<double>;
template class SplitFactor<Complex>;
template void SplitFactor<double>::solve(const ViewOf<float>&, const SubdomainVisitsOf<float>&) const;
template void SplitFactor<double>::solve(const View&, const SubdomainVisits&) const;
template void SplitFactor<Complex>::solve(const View&, const SubdomainVisits&) const;

}  // namespace RFDDES
