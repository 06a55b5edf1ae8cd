#include "interface/InterfaceLanczos.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/Lapack.hpp"
#include "kernels/Orthonormalise.hpp"
#include "kernels/TpetraBlocks.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

struct InterfaceLanczos::State {
  using Vectors = Tpetra::MultiVector<double>;

  Comm comm;
  Teuchos::RCP<const Map> map;
  std::vector<double> weights;
  std::vector<double> inverseWeights;
  int blockSize;
  Random random;
  int size = 0;
  Vectors basis;   ///< Q, with room to grow.
  Vectors images;  ///< W F W Q
  Dense next;      ///< The block that F meets next, not yet orthogonal to Q.
  std::vector<double> diagonal;

  [[nodiscard]] int dimension() const { return static_cast<int>(map->getGlobalNumElements()); }

  [[nodiscard]] Dense leading(const Vectors& vectors) const {
    Dense result(length(weights), size);
    if (size > 0) copyFromTpetra(*vectors.subView(Teuchos::Range1D(0, size - 1)), result);
    return result;
  }

  void store(Vectors& vectors, const View& block) const {
    const int last = size + block.columns - 1;
    if (size == 0 || last >= static_cast<int>(vectors.getNumVectors())) {
      Vectors larger(map, std::min(dimension(), 2 * last + 2), false);
      if (size > 0) copyToTpetra(leading(vectors), *larger.subViewNonConst(Teuchos::Range1D(0, size - 1)));
      vectors = larger;
    }
    copyToTpetra(block, *vectors.subViewNonConst(Teuchos::Range1D(size, last)));
  }

  /// block -= Q Q' block
  void projectOut(const View& block) const {
    if (size == 0) return;
    const auto previous = basis.subView(Teuchos::Range1D(0, size - 1));
    const auto host = previous->getLocalViewHost(Tpetra::Access::ReadOnly);
    const View vectors = vectorsAsRows(host);
    const Dense coefficients = product(vectors, block);
    comm.sum(coefficients.data, static_cast<std::size_t>(size) * block.columns);
    multiply(-1, vectors, Op::transpose, coefficients, Op::plain, 1, block);
  }

  /// What is left of `block` outside Q, orthonormal, less the directions that only rounding put there.
  [[nodiscard]] Dense newDirections(Dense block) const {
    for (const double survival : {1e-14, 0.1}) {
      std::vector<double> norms = columnDots(block, block);
      comm.sum(norms);
      projectOut(block);
      const double longest = norms.empty() ? 0 : std::sqrt(*std::max_element(norms.begin(), norms.end()));
      block = orthonormalise(euclidean(comm), {}, std::move(block), survival * longest).vectors;
    }
    return block;
  }
};

InterfaceLanczos::InterfaceLanczos(const Comm& comm, std::vector<double> weights, int blockSize, Random random) {
  std::vector<double> inverseWeights(weights.size());
  std::transform(weights.begin(), weights.end(), inverseWeights.begin(), [](double weight) { return 1 / weight; });
  const int rows = length(weights);
  state_ = std::make_unique<State>(State{comm,
                                         contiguousMap(teuchosComm(comm), rows),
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
  const int room = std::min(state.blockSize, state.dimension() - state.size);
  Dense block = state.newDirections(clone(state.next.columnRange(0, std::min(room, state.next.columns))));
  while (block.columns == 0) block = state.newDirections(state.random.block(block.rows, room));

  const Dense load = clone(block);
  scaleRows(load, state.weights);
  state.next = filter(load);
  scaleRows(state.next, state.weights);
  state.store(state.basis, block);
  state.store(state.images, state.next);
  state.size += block.columns;
  std::vector<double> diagonal = columnDots(block, state.next);
  state.comm.sum(diagonal);
  state.diagonal.insert(state.diagonal.end(), diagonal.begin(), diagonal.end());
}

int InterfaceLanczos::size() const {
  return state_->size;
}

bool InterfaceLanczos::exhausted() const {
  return state_->size == state_->dimension();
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
  Dense result = state_->leading(state_->basis);
  scaleRows(result, state_->inverseWeights);
  return result;
}

Dense InterfaceLanczos::weightedRange() const {
  const State& state = *state_;
  const Dense images = state.leading(state.images);
  const DenseEigenpairs pairs =
      symmetricEigenpairs(globalInnerProducts(state.comm, state.leading(state.basis), images), state.comm);
  // Rounding leaves the small Ritz values, and some rules the tails of the filter, with either sign.
  double largest = 0;
  for (const double value : pairs.values) largest = std::max(largest, std::abs(value));
  const Dense vectors = product(images, pairs.vectors);
  std::vector<double> factors = columnDots(vectors, vectors);
  state.comm.sum(factors);
  for (int j = 0; j < state.size; ++j) {
    const double value = std::max({std::abs(pairs.values[j]), factors[j] / largest, 100 * epsilon * largest});
    factors[j] = largest > 0 ? 1 / std::sqrt(value) : 0;
  }
  scaleColumns(vectors, factors);
  Dense result = clone(vectors);
  scaleRows(result, state.inverseWeights);
  return result;
}

}  // namespace RFDDES
