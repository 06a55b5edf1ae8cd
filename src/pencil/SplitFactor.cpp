#include "pencil/SplitFactor.hpp"

#include <algorithm>
#include <numeric>

#include "support/Numbers.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

template <class T>
PartialFactor<T> eliminateInterior(const Subdomain& subdomain, const Combination<T>& matrix, Triangle<T>& block) {
  Summands<T> summands{subdomain.matrices, matrix.stiffness, matrix.mass};
  if (matrix.diagonal != nullptr) {
    summands.diagonal = matrix.diagonal + subdomain.firstRow;
    summands.diagonalSize = subdomain.interior;
  }
  return {*subdomain.tree, summands, block};
}

}  // namespace

std::vector<int> interiorNegatives(const Decomposition& decomposition, double shift) {
  std::vector<int> negatives(decomposition.subdomains.size());
  parallelFor("RFDDES::Interior::factor", length(negatives), [&](int j) {
    Triangle<double> block;
    negatives[j] = eliminateInterior<double>(decomposition.subdomains[j], {1, -shift}, block).negatives();
  });
  return negatives;
}

template <class T>
SplitFactor<T>::SplitFactor(const Decomposition& decomposition, const Combination<T>& matrix, Keep keep,
                            const std::string& solver)
    : decomposition_(decomposition),
      interiors_(decomposition.subdomains.size()),
      contributions_(interiors_.size()),
      interiorNegatives_(interiors_.size()) {
  const auto eliminate = [&](int j) -> std::optional<Triangle<T>> {
    Triangle<T> contribution;
    PartialFactor<T> factor = eliminateInterior(decomposition.subdomains[j], matrix, contribution);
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
}

template <class T>
void SplitFactor<T>::solve(const View& x, const SubdomainVisits& visits) const {
  const auto& subdomains = decomposition_.subdomains;
  solveBySubdomains(
      decomposition_.interface, interface_.value(), decomposition_.interfaceRows(x),
      [&](int j, const View& boundary) { interiors_[j].forward(subdomains[j].rowsOf(x), boundary); },
      [&](int j, const View& boundary) { interiors_[j].backward(subdomains[j].rowsOf(x), boundary); }, visits);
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
