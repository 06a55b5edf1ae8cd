#include "pencil/InterfaceFactor.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

Graph fullTriangle(int size) {
  Graph graph;
  graph.index.reserve(static_cast<std::size_t>(size) * (size + 1) / 2);
  for (int i = 0; i < size; ++i) {
    for (int j = i; j < size; ++j) graph.index.push_back(j);
    graph.endRow();
  }
  return graph;
}

Graph upperTriangle(const SparsePair& pair) {
  const Graph both = adjacency(pair.stiffness, pair.mass, pair.stiffness.rows());
  Graph graph;
  for (int i = 0; i < both.rows(); ++i) {
    graph.index.push_back(i);
    std::copy_if(both[i].begin(), both[i].end(), std::back_inserter(graph.index), [i](int j) { return j > i; });
    std::sort(graph.index.begin() + graph.start.back(), graph.index.end());
    graph.endRow();
  }
  return graph;
}

template <class T>
std::vector<T> sparseValues(const Graph& pattern, const Summands<T>& matrix, const std::vector<double>& scaling) {
  std::vector<T> values(pattern.entries());
  std::vector<Offset> place(pattern.rows());
  for (int i = 0; i < pattern.rows(); ++i) {
    for (Offset k = pattern.start[i]; k < pattern.start[i + 1]; ++k) place[pattern.index[k]] = k;
    const auto addRow = [&](const Sparse& sparse, T factor) {
      for (Offset k = sparse.start[i]; k < sparse.start[i + 1]; ++k) {
        const int j = sparse.index[k];
        if (j >= i) values[place[j]] += factor * sparse.value[k] * scaling[i] * scaling[j];
      }
    };
    addRow(matrix.sparse.stiffness, matrix.stiffness);
    addRow(matrix.sparse.mass, matrix.mass);
    if (i < matrix.diagonalSize) values[place[i]] += matrix.diagonal[i] * scaling[i] * scaling[i];
  }
  return values;
}

template <class T>
std::vector<T> fullValues(const Triangle<T>& matrix, const std::vector<double>& scaling) {
  std::vector<T> values;
  values.reserve(static_cast<std::size_t>(matrix.size) * (matrix.size + 1) / 2);
  for (int i = 0; i < matrix.size; ++i) {
    for (int j = i; j < matrix.size; ++j) values.push_back(matrix(j, i) * scaling[i] * scaling[j]);
  }
  return values;
}

}  // namespace

SharedSystem::SharedSystem(const Decomposition& decomposition) {
  const Interface& interface = decomposition.interface;
  const int owned = interface.owned - interface.condensed();
  const std::vector<int> offsets = decomposition.comm.offsets(owned);
  size = offsets.back();
  if (size == 0) return;
  std::vector<int> numbers(interface.owned);
  std::iota(numbers.begin(), numbers.end(), offsets[decomposition.comm.rank()] - interface.condensed());
  numbers = interface.halo.extended(numbers);
  numbers.erase(numbers.begin(), numbers.begin() + interface.condensed());
  if (decomposition.parts() == 0) {
    sparsePattern = upperTriangle(interface.matrices);
    pattern.emplace(decomposition.comm, numbers, owned, *sparsePattern, decomposition.analysis->whole);
  } else {
    pattern.emplace(decomposition.comm, numbers, owned, fullTriangle(length(numbers)));
  }
}

template <class T>
InterfaceFactor<T>::InterfaceFactor(const Decomposition& decomposition, const SharedSystem& shared,
                                    const Combination<T>& matrix, const std::vector<Triangle<T>>& blocks,
                                    const std::string& solver)
    : interface_(decomposition.interface) {
  const Comm& comm = decomposition.comm;
  const bool diagonal = matrix.diagonal != nullptr;
  const Summands<T> summands{interface_.matrices,
                             matrix.stiffness,
                             matrix.mass,
                             diagonal ? matrix.diagonal + decomposition.interiorRows : nullptr,
                             diagonal ? interface_.owned : 0,
                             &interface_.boundaries,
                             &blocks};
  scaling_ = interface_.scales.weights(std::abs(matrix.stiffness), std::abs(matrix.mass));
  scaling_.erase(scaling_.begin(), scaling_.begin() + interface_.condensed());
  for (double& weight : scaling_) weight = std::ldexp(1.0, -std::ilogb(weight));

  std::vector<T> values;
  comm.together([&] {
    if (shared.sparsePattern) {
      values = sparseValues(*shared.sparsePattern, summands, scaling_);
      return;
    }
    Triangle<T> remainder;
    local_ = PartialFactor<T>(*interface_.tree, summands, remainder);

    if (local_.regular()) values = fullValues(remainder, scaling_);
  });
  const auto finite = [](T value) { return std::isfinite(std::real(value) + std::imag(value)); };
  condensed_ = !comm.any(!local_.regular() || !std::all_of(values.begin(), values.end(), finite));
  if (!condensed_) return;
  negatives_ = comm.total(local_.negatives());
  if (!shared.pattern) return;
  solver_ = std::make_unique<SchurSolver<T>>(*shared.pattern, std::move(values), solver);
  negatives_ += solver_->negatives();
}

template <class T>
void InterfaceFactor<T>::solve(const View& touched) const {
  const int condensed = interface_.condensed();
  const View eliminated = touched.rowRange(0, condensed);
  const View kept = touched.rowRange(condensed, touched.rows - condensed);
  if (condensed > 0) local_.forward(eliminated, kept);
  if (solver_) {
    const View ghosts = touched.rowRange(interface_.owned, touched.rows - interface_.owned);
    const View shared = kept.rowRange(0, interface_.owned - condensed);
    interface_.halo.addBack(ghosts, touched);
    scaleRows(shared, scaling_);
    solver_->solve(shared);
    scaleRows(shared, scaling_);
    interface_.halo.fetch(touched, ghosts);
  }
  if (condensed > 0) local_.backward(eliminated, kept);
}

template class InterfaceFactor<double>;
template class InterfaceFactor<Complex>;

}  // namespace RFDDES
