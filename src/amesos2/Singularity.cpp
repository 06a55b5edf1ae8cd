#include "amesos2/Singularity.hpp"

#include <utility>

#include "amesos2/ComplexColumns.hpp"
#include "kernels/Exchange.hpp"
#include "kernels/Random.hpp"
#include "support/Ghosts.hpp"

namespace RFDDES {
namespace {

/// The relative change of each entry that counts as rounding: a few operations of an assembly or a shift.
constexpr double rounding = 4 * epsilon;
/// A null vector keeps its size in a step, where the others shrink by many digits.
constexpr double singularGrowth = 0.5;
/// Two steps bring out a null vector beside unknowns of any other scale, and the third measures it.
constexpr int steps = 3;

/// Products with a symmetric matrix, or with one made of its entries, of which the ranks have one triangle.
template <class T>
class Triangle {
 public:
  Triangle(const Comm& comm, int ownRows, std::vector<int> rows, std::vector<int> columns, const std::vector<T>& values)
      : rows_(std::move(rows)), columns_(std::move(columns)), values_(values) {
    const std::vector<int> offsets = comm.offsets(ownRows);
    const std::vector<int> ghosts = localiseColumns({&rows_, &columns_}, offsets[comm.rank()], ownRows);
    ghosts_ = length(ghosts);
    exchange_ = Exchange(comm, offsets, ghosts);
  }

  /// Collective. The sum over j of term(a_ij, x_j), for each own row i.
  template <class Term>
  [[nodiscard]] std::vector<T> times(std::vector<T> x, const Term& term) const {
    const int own = length(x);
    x.resize(own + ghosts_);
    std::vector<T> y(x.size());
    exchange_.fetch(viewOf(x).rowRange(0, own), viewOf(x).rowRange(own, ghosts_));
    for (std::size_t k = 0; k < values_.size(); ++k) {
      y[rows_[k]] += term(values_[k], x[columns_[k]]);
      if (rows_[k] != columns_[k]) y[columns_[k]] += term(values_[k], x[rows_[k]]);
    }
    exchange_.addBack(viewOf(y).rowRange(own, ghosts_), viewOf(y).rowRange(0, own));
    y.resize(own);
    return y;
  }

 private:
  static View viewOf(std::vector<T>& x) {
    constexpr int parts = isComplex<T> ? 2 : 1;
    return {reinterpret_cast<double*>(x.data()), length(x), parts, parts};
  }

  std::vector<int> rows_;
  std::vector<int> columns_;
  const std::vector<T>& values_;
  int ghosts_ = 0;
  Exchange exchange_;
};

/// The factor of modulus 1 that makes x positive.
template <class T>
T alignerOf(T x) {
  if constexpr (isComplex<T>) {
    return std::polar(1.0, -std::arg(x));
  } else {
    return std::copysign(1.0, x);
  }
}

/// Collective. Scales x to the weighted norm 1, and returns the norm that it had; infinity if it is not finite.
template <class T>
double normalise(const Comm& comm, const std::vector<double>& weights, std::vector<T>& x) {
  double norm = allFinite(x.data(), x.size()) ? 0 : infinity;
  for (int i = 0; i < length(x); ++i) norm = std::max(norm, weights[i] * std::abs(x[i]));
  norm = comm.max(norm);
  for (T& entry : x) entry = norm > 0 ? entry / norm : entry;
  return norm;
}

}  // namespace

template <class T>
bool isSingularToRounding(const Comm& comm, int ownRows, std::vector<int> rows, std::vector<int> columns,
                          const std::vector<T>& values, const std::function<void(const View&)>& solve) {
  const Triangle<T> a(comm, ownRows, std::move(rows), std::move(columns), values);
  const auto magnitude = [](T entry, T x) { return std::abs(entry) * std::abs(x); };
  const std::vector<double> weights =
      mapped(a.times(std::vector<T>(ownRows, 1), magnitude), [](T sum) { return std::sqrt(std::real(sum)); });
  Random random(0, comm.rank());
  std::vector<T> refined = mapped(weights, [&](double weight) { return T(random.next() / weight); });
  std::vector<T> perturbed = refined;

  double growth = 0;
  for (int step = 0; step < steps && growth < infinity; ++step) {
    // The second load is that of the perturbation of A which moves x^T A x the most.
    std::vector<T> loads = a.times(refined, std::multiplies<>());
    const std::vector<T> bound = a.times(perturbed, magnitude);
    for (int i = 0; i < ownRows; ++i) loads.push_back(rounding * alignerOf(perturbed[i]) * bound[i]);
    const Dense vectors(isComplex<T> ? 4 : 2, ownRows);
    fromColumns(loads, vectors);
    solve(vectors);
    const std::vector<T> solutions = toColumns<T>(vectors);
    for (int i = 0; i < ownRows; ++i) {
      refined[i] -= solutions[i];
      perturbed[i] = solutions[ownRows + i];
    }
    growth = normalise(comm, weights, refined);
    growth = std::max(growth, normalise(comm, weights, perturbed));
  }
  return growth >= singularGrowth;
}

template bool isSingularToRounding(const Comm&, int, std::vector<int>, std::vector<int>, const std::vector<double>&,
                                   const std::function<void(const View&)>&);
template bool isSingularToRounding(const Comm&, int, std::vector<int>, std::vector<int>, const std::vector<Complex>&,
                                   const std::function<void(const View&)>&);

}  // namespace RFDDES
