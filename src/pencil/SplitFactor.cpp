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
  add(1, innerProducts(z, divided), sum);
}

}  // namespace

std::vector<int> interiorNegatives(const Decomposition& decomposition, double shift) {
  std::vector<int> negatives(decomposition.subdomains.size());
  parallelFor("RFDDES::Interior::factor", length(negatives), [&](int j) {
    Triangle<double> block;
    negatives[j] =
        eliminateInterior<double>(decomposition.subdomains[j], {1, -shift}, block, {decomposition.store, false})
            .negatives();
  });
  return negatives;
}

std::optional<Passage> factorInPassing(const Decomposition& decomposition, const Combination<double>& matrix,
                                       const View& loads) {
  const Interface& interface = decomposition.interface;
  const int count = length(decomposition.subdomains);
  const int width = loads.columns;
  Passage result{0, std::vector<int>(count), zeros(width, width)};
  const Dense products = zeros(count * width, width);
  const Dense touched = zeros(interface.touched(), width);
  if (width > 0) copy(decomposition.interfaceRows(loads), touched);
  std::vector<Dense> boundaries(count);
  const auto eliminate = [&](int j) -> std::optional<Triangle<double>> {
    const Subdomain& subdomain = decomposition.subdomains[j];
    boundaries[j] = zeros(subdomain.boundary(), width);
    const View rows = width > 0 ? subdomain.rowsOf(loads) : View();
    Triangle<double> contribution;
    const PartialFactor<double> factor =
        eliminateInterior(subdomain, matrix, contribution, {decomposition.store, false, rows, boundaries[j]});
    if (!factor.regular()) return std::nullopt;
    result.interiorNegatives[j] = factor.negatives();
    if (width > 0) addProducts(factor, rows, products.rowRange(j * width, width));
    return contribution;
  };
  const auto addLoads = [&](int j) { addToRows(std::exchange(boundaries[j], {}), interface.boundaries[j], touched); };
  const InterfaceFactor<double> factor(decomposition, matrix, eliminate, mumpsName, touched, addLoads);
  if (!factor.regular()) return std::nullopt;
  const std::vector<int>& interior = result.interiorNegatives;
  result.negatives =
      factor.negatives() + decomposition.comm.total(std::accumulate(interior.begin(), interior.end(), 0LL));
  if (width == 0) return result;

  for (int j = 0; j < count; ++j) add(1, products.rowRange(j * width, width), result.products);
  addProducts(factor.local(), touched.rowRange(0, interface.condensed()), result.products);
  const View shared = touched.rowRange(interface.condensed(), touched.rows - interface.condensed());
  const Dense sharedLoads = clone(shared);
  factor.solveShared(touched);
  add(1, innerProducts(sharedLoads, shared), result.products);
  sumOverRanks(decomposition.comm, result.products);
  return result;
}

template <class T>
SplitFactor<T>::SplitFactor(const Decomposition& decomposition, const Combination<T>& matrix, Keep keep,
                            const std::string& solver)
    : decomposition_(decomposition),
      interiors_(decomposition.subdomains.size()),
      contributions_(interiors_.size()),
      interiorNegatives_(interiors_.size()) {
  const Keeping keeping{decomposition.store, keep != Keep::interfaceOnly};
  const auto eliminate = [&](int j) -> std::optional<Triangle<T>> {
    Triangle<T> contribution;
    PartialFactor<T> factor = eliminateInterior(decomposition.subdomains[j], matrix, contribution, keeping);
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
  interface_.emplace(decomposition, matrix, eliminate, solver);
  negatives_ = interface_->negatives() +
               decomposition.comm.total(std::accumulate(interiorNegatives_.begin(), interiorNegatives_.end(), 0LL));
  if (!decomposition.store) return;
  decomposition.store->makeRoom();
  constexpr double largeFactor = 3e7;  // Entries on a rank. Its small fronts leave much in the heap.
  if (decomposition.factorEntries > largeFactor * decomposition.comm.size()) returnFreePages();
}

template <class T>
void SplitFactor<T>::solve(const View& x, const SubdomainVisits& visits) const {
  const auto& subdomains = decomposition_.subdomains;
  const auto condense = [&](int j, const View& boundary) {
    (j + 1 < length(interiors_) ? interiors_[j + 1] : interface().local()).prefetch(Direction::forward);
    interiors_[j].forward(subdomains[j].rowsOf(x), boundary);
  };
  const auto expand = [&](int j, const View& boundary) {
    if (j + 1 < length(interiors_)) interiors_[j + 1].prefetch(Direction::backward);
    interiors_[j].backward(subdomains[j].rowsOf(x), boundary);
  };
  solveBySubdomains(decomposition_.interface, interface(), decomposition_.interfaceRows(x), condense, expand, visits);
}

template <class T>
void SplitFactor<T>::solveInterface(const View& y) const {
  const Dense touched = zeros(decomposition_.interface.touched(), y.columns);
  copy(y, touched);
  interface_.value().solve(touched);
  copy(touched.rowRange(0, y.rows), y);
}

template <class T>
void solveBySubdomains(const Interface& interface, const InterfaceFactor<T>& factor, const View& ownedRows,
                       const std::function<void(int, const View&)>& condense,
                       const std::function<void(int, const View&)>& expand, const SubdomainVisits& visits) {
  const int count = length(interface.boundaries);
  std::vector<Dense> loads(count);
  parallelFor("RFDDES::Interior::condense", count, [&](int j) {
    loads[j] = zeros(length(interface.boundaries[j]), ownedRows.columns);
    if (visits.before) visits.before(j);
    condense(j, loads[j]);
  });
  const Dense touched = zeros(interface.touched(), ownedRows.columns);
  copy(ownedRows, touched);
  for (int j = 0; j < count; ++j) addToRows(loads[j], interface.boundaries[j], touched);
  factor.solve(touched);
  copy(touched.rowRange(0, interface.owned), ownedRows);
  parallelFor("RFDDES::Interior::expand", count, [&](int j) {
    const Dense boundary = selectRows(touched, interface.boundaries[j]);
    expand(j, boundary);
    if (visits.after) visits.after(j, boundary);
  });
}

void applyBySubdomains(const Interface& interface, const Mix& mix, const View& ownedRows, const View& result,
                       const std::function<void(int, const View&, const View&)>& apply) {
  const int count = length(interface.boundaries);
  const Dense touched = interface.spread(ownedRows);
  std::vector<Dense> contributions(count);
  parallelFor("RFDDES::Interior::apply", count, [&](int j) {
    contributions[j] = Dense(length(interface.boundaries[j]), touched.columns);
    apply(j, selectRows(touched, interface.boundaries[j]), contributions[j]);
  });
  const Dense sum(touched.rows, touched.columns);
  interface.matrices.apply(mix, touched, sum);
  for (int j = 0; j < count; ++j) addToRows(contributions[j], interface.boundaries[j], sum);
  interface.collect(sum, result);
}

template class SplitFactor<double>;
template class SplitFactor<Complex>;
template void solveBySubdomains(const Interface&, const InterfaceFactor<double>&, const View&,
                                const std::function<void(int, const View&)>&,
                                const std::function<void(int, const View&)>&, const SubdomainVisits&);

}  // namespace RFDDES
