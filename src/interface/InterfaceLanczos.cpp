#include "interface/InterfaceLanczos.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "kernels/Lapack.hpp"
#include "kernels/TpetraBlocks.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"
#include "support/Work.hpp"

namespace RFDDES {

namespace {

using Vectors = Tpetra::MultiVector<double>;

/// Tpetra does every product with the basis, and the sums over the ranks that go with it.
class Products {
 public:
  Products(Comm comm, int rows) : comm_(std::move(comm)) {
    comm_.callLibrary([&] { map_ = contiguousMap(teuchosComm(comm_), rows); });
  }

  [[nodiscard]] const Comm& comm() const { return comm_; }
  [[nodiscard]] int dimension() const { return static_cast<int>(map_->getGlobalNumElements()); }
  [[nodiscard]] Vectors vectors(int count) const { return {map_, static_cast<std::size_t>(count)}; }

  [[nodiscard]] Vectors vectorsOf(const View& block) const {
    Vectors result = vectors(block.columns);
    copyToTpetra(block, result);
    return result;
  }

  /// a' b
  [[nodiscard]] Dense inner(const Vectors& a, const Vectors& b) const {
    Vectors sums = replicated(countOf(a), countOf(b));
    comm_.callLibrary([&] { sums.multiply(Teuchos::TRANS, Teuchos::NO_TRANS, 1, a, b, 0); });
    count(a, countOf(b));
    return blockOf(sums);
  }

  /// target += factor a coefficients
  void addCombination(double factor, const Vectors& a, const View& coefficients, Vectors& target) const {
    Vectors small = replicated(coefficients.rows, coefficients.columns);
    copyToTpetra(coefficients, small);
    comm_.callLibrary([&] { target.multiply(Teuchos::NO_TRANS, Teuchos::NO_TRANS, factor, a, small, 1); });
    count(a, coefficients.columns);
  }

  [[nodiscard]] Vectors combination(const Vectors& a, const View& coefficients) const {
    Vectors result = vectors(coefficients.columns);
    addCombination(1, a, coefficients, result);
    return result;
  }

  static int countOf(const Vectors& vectors) { return static_cast<int>(vectors.getNumVectors()); }

  static Dense blockOf(const Vectors& vectors) {
    Dense block(static_cast<int>(vectors.getLocalLength()), countOf(vectors));
    copyFromTpetra(vectors, block);
    return block;
  }

 private:
  [[nodiscard]] Vectors replicated(int rows, int columns) const {
    Teuchos::RCP<const Map> map;
    comm_.callLibrary([&] { map = Teuchos::rcp(new Map(rows, 0, map_->getComm(), Tpetra::LocallyReplicated)); });
    return {map, static_cast<std::size_t>(columns)};
  }

  static void count(const Vectors& tall, int width) {
    countFlops(2.0 * static_cast<double>(tall.getLocalLength()) * countOf(tall) * width);
  }

  Comm comm_;
  Teuchos::RCP<const Map> map_;
};

}  // namespace

struct InterfaceLanczos::State {
  Products products;
  std::vector<double> weights;
  std::vector<double> inverseWeights;
  int blockSize;
  Random random;
  int size = 0;
  Vectors basis;   ///< Q, with room to grow.
  Vectors images;  ///< W F W Q
  Dense next;      ///< The block that F meets next, not yet orthogonal to Q.
  std::vector<double> diagonal;

  [[nodiscard]] Vectors leading(const Vectors& vectors) const {
    return *vectors.subView(Teuchos::Range1D(0, size - 1));
  }

  void store(Vectors& vectors, const Vectors& block) const {
    const int last = size + Products::countOf(block) - 1;
    if (size == 0 || last >= Products::countOf(vectors)) {
      Vectors larger = products.vectors(std::min(products.dimension(), 2 * last + 2));
      if (size > 0) larger.subViewNonConst(Teuchos::Range1D(0, size - 1))->assign(leading(vectors));
      vectors = larger;
    }
    vectors.subViewNonConst(Teuchos::Range1D(size, last))->assign(block);
  }

  /// What is left of `start` outside Q, orthonormal, less the directions that only rounding put there. It repeats
  /// Gram-Schmidt and SVQB as Anasazi's manager does, but that would replace those directions by numbers from rand().
  [[nodiscard]] std::optional<Vectors> newDirections(const View& start) const {
    if (start.columns == 0) return std::nullopt;
    Vectors block = products.vectorsOf(start);
    constexpr double rounding = 1e-14;
    constexpr double surviving = 0.1;  // Of a unit vector. What a second pass shrinks further lay in the span of Q.
    double negligible = rounding * std::sqrt(products.comm().max(largestMagnitude(products.inner(block, block))));
    for (int pass = 0;; ++pass) {
      if (size > 0) products.addCombination(-1, leading(basis), products.inner(leading(basis), block), block);
      const DenseEigenpairs pairs = symmetricEigenpairs(products.inner(block, block), products.comm());
      // Directions too short to measure show their length in the next pass.
      const std::vector<double> lengths = mapped(pairs.values, [&](double value) {
        return std::sqrt(std::max({value, 100 * epsilon * pairs.values.back(), 0.0}));
      });
      const auto first =
          static_cast<int>(std::upper_bound(lengths.begin(), lengths.end(), negligible) - lengths.begin());
      if (first == length(lengths)) return std::nullopt;
      const View rotation = pairs.vectors.columnRange(first, length(lengths) - first);
      scaleColumns(rotation, mapped(sequence(rotation.columns), [&](int j) { return 1 / lengths[first + j]; }));
      block = products.combination(block, rotation);
      if (pass > 0 && lengths[first] > surviving) return block;
      negligible = std::min(surviving, negligible / lengths[first]);
    }
  }
};

InterfaceLanczos::InterfaceLanczos(const Comm& comm, std::vector<double> weights, int blockSize, Random random) {
  std::vector<double> inverseWeights = mapped(weights, [](double weight) { return 1 / weight; });
  const int rows = length(weights);
  state_ = std::make_unique<State>(State{Products(comm, rows),
                                         std::move(weights),
                                         std::move(inverseWeights),
                                         blockSize,
                                         random,
                                         0,
                                         {},
                                         {},
                                         Dense(rows, 0),
                                         {}});
}

InterfaceLanczos::~InterfaceLanczos() = default;

void InterfaceLanczos::step(const Operator& filter) {
  State& state = *state_;
  const int room = std::min(state.blockSize, state.products.dimension() - state.size);
  std::optional<Vectors> block = state.newDirections(state.next.columnRange(0, std::min(room, state.next.columns)));
  while (!block) block = state.newDirections(state.random.block(state.next.rows, room));

  const Dense load = Products::blockOf(*block);
  scaleRows(load, state.weights);
  state.next = filter(load);
  scaleRows(state.next, state.weights);
  const Vectors image = state.products.vectorsOf(state.next);
  state.store(state.basis, *block);
  state.store(state.images, image);
  state.size += load.columns;
  const Dense projected = state.products.inner(*block, image);
  for (int j = 0; j < load.columns; ++j) state.diagonal.push_back(projected(j, j));
}

int InterfaceLanczos::size() const {
  return state_->size;
}

bool InterfaceLanczos::exhausted() const {
  return state_->size == state_->products.dimension();
}

double InterfaceLanczos::traceChange() const {
  const std::vector<double>& diagonal = state_->diagonal;
  const int recent = std::max(3, state_->next.columns);
  if (length(diagonal) <= recent) return infinity;
  const auto addMagnitude = [](double sum, double entry) { return sum + std::abs(entry); };
  const double trace = std::accumulate(diagonal.begin(), diagonal.end(), 0.0, addMagnitude);
  return trace > 0 ? std::accumulate(diagonal.end() - recent, diagonal.end(), 0.0, addMagnitude) / trace : 0;
}

Dense InterfaceLanczos::basis() const {
  if (size() == 0) return {state_->next.rows, 0};
  Dense result = Products::blockOf(state_->leading(state_->basis));
  scaleRows(result, state_->inverseWeights);
  return result;
}

Dense InterfaceLanczos::weightedRange() const {
  const State& state = *state_;
  if (state.size == 0) return {state.next.rows, 0};
  const Products& products = state.products;
  const Vectors images = state.leading(state.images);
  const DenseEigenpairs pairs =
      symmetricEigenpairs(products.inner(state.leading(state.basis), images), products.comm());
  // Rounding leaves the small Ritz values, and some rules the tails of the filter, with either sign.
  double largest = 0;
  for (const double value : pairs.values) largest = std::max(largest, std::abs(value));
  Dense result = Products::blockOf(products.combination(images, pairs.vectors));
  std::vector<double> factors = columnDots(result, result);
  products.comm().sum(factors);
  for (int j = 0; j < state.size; ++j) {
    const double value = std::max({std::abs(pairs.values[j]), factors[j] / largest, 100 * epsilon * largest});
    factors[j] = largest > 0 ? 1 / std::sqrt(value) : 0;
  }
  scaleColumns(result, factors);
  scaleRows(result, state.inverseWeights);
  return result;
}

}  // namespace RFDDES
