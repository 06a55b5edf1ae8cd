#include "pencil/InterfaceFactor.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/Cutting.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

/// Of the first rows.
Graph upperTriangle(const SparsePair& pair, int rows) {
  const Graph both = adjacency(pair.stiffness, pair.mass, pair.stiffness.rows());
  Graph graph;
  for (int i = 0; i < rows; ++i) {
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
  std::vector<Offset> place(scaling.size());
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

/// Computes the contributions shortly before their turn: one at a time, or with threads enough to keep them all busy.
template <class T>
class Supply {
 public:
  Supply(int count, const BlockSource<T>& compute) : compute_(compute), waiting_(sequence(count)), blocks_(count) {}

  std::optional<Triangle<T>> take(int subdomain) {
    const auto first = std::find(waiting_.begin(), waiting_.end(), subdomain);
    if (first != waiting_.end()) {
      const int count = std::min<int>(waiting_.end() - first, subdomainsAtOnce());
      parallelFor("RFDDES::Interior::factor", count, [&](int k) {
        const Cutting asInOneStep(true);
        blocks_[first[k]] = compute_(first[k]);
      });
      waiting_.erase(first, first + count);
    }
    return std::exchange(blocks_[subdomain], std::nullopt);
  }

 private:
  const BlockSource<T>& compute_;
  std::vector<int> waiting_;
  std::vector<std::optional<Triangle<T>>> blocks_;
};

}  // namespace

int subdomainsAtOnce() {
  constexpr int eachThread = 8;  // The threads then wait for each other about a sixteenth of the time.
  return threadCount() > 1 ? eachThread * threadCount() : 1;
}

template <class T>
InterfaceFactor<T>::InterfaceFactor(const Decomposition& decomposition, const Combination<T>& matrix,
                                    const BlockSource<T>& contribution, const Keeping& keeping,
                                    const std::string& solver, const std::function<void(int)>& isTaken)
    : interface_(decomposition.interface) {
  const Comm& comm = decomposition.comm;
  const bool diagonal = matrix.diagonal != nullptr;
  Supply<T> supply(length(interface_.boundaries), contribution);
  const BlockSource<T> blocks = [&](int j) {
    std::optional<Triangle<T>> block = supply.take(j);
    if (block && isTaken) isTaken(j);
    return block;
  };
  const Summands<T> summands{interface_.matrices,
                             matrix.stiffness,
                             matrix.mass,
                             diagonal ? matrix.diagonal + decomposition.interiorRows : nullptr,
                             diagonal ? interface_.owned : 0,
                             &interface_.boundaries,
                             &blocks,
                             !isComplex<T> && !matrix.isProjected && interface_.tree->complex() != nullptr};
  const auto& weights = matrix.weights;
  scaling_ = weights ? interface_.halo.extended(std::vector(weights->end() - interface_.owned, weights->end()))
                     : interface_.scales.weights(std::abs(matrix.stiffness), std::abs(matrix.mass));
  scaling_.erase(scaling_.begin(), scaling_.begin() + interface_.condensed());
  for (double& weight : scaling_) weight = std::ldexp(1.0, -std::ilogb(weight));

  if (!decomposition.analysis->shared) {
    factorWhole(decomposition, summands, solver, matrix.pivoting);
    return;
  }

  Triangle<T> remainder;
  bool regular = true;
  comm.together([&] {
    local_ = PartialFactor<T>(*interface_.tree, summands, remainder, keeping);
    regular = local_.regular();
    for (int j = 0; regular && j < length(interface_.boundaries); ++j) {
      if (interface_.boundaries[j].empty()) regular = supply.take(j).has_value();
    }
    for (int j = 0; regular && j < remainder.size; ++j) regular = allFinite(&remainder(j, j), remainder.size - j);
  });
  if (comm.any(!regular)) return;
  const SharedFactor<T>& shared = shared_.emplace(*decomposition.analysis->shared, std::move(remainder), scaling_,
                                                  decomposition.sharedTop, solver, decomposition.store);
  condensed_ = shared.condensed();
  regular_ = shared.regular();
  negatives_ = comm.total(local_.negatives()) + shared.negatives();
}

template <class T>
void InterfaceFactor<T>::factorWhole(const Decomposition& decomposition, const Summands<T>& summands,
                                     const std::string& solver, Pivoting pivoting) {
  const Comm& comm = decomposition.comm;
  // The rows of the ghosts only mirror the others.
  Graph pattern = upperTriangle(interface_.matrices, interface_.owned);
  std::vector<T> values = sparseValues(pattern, summands, scaling_);
  condensed_ = !comm.any(!allFinite(values.data(), values.size()));
  if (!condensed_) return;
  if (comm.any(!decomposition.wholePattern)) {
    pattern.index = picked(interface_.sharedNumbers, pattern.index);
    decomposition.wholePattern = SchurPattern(comm, pattern, decomposition.analysis->whole);
  }
  pattern = {};
  const SchurSolver<T>& whole = whole_.emplace(decomposition.wholePattern.value(), std::move(values), solver, pivoting);
  regular_ = whole.regular();
  negatives_ = whole.negatives();
}

template <class T>
template <class Real>
void InterfaceFactor<T>::solve(const ViewOf<Real>& touched) const {
  const int condensed = interface_.condensed();
  const ViewOf<Real> eliminated = touched.rowRange(0, condensed);
  const ViewOf<Real> kept = touched.rowRange(condensed, touched.rows - condensed);
  if (condensed > 0) local_.forward(eliminated, kept);
  if (condensed > 0) local_.prefetch(Direction::backward);
  solveShared(touched);
  if (condensed > 0) local_.backward(eliminated, kept);
}

template <class T>
void InterfaceFactor<T>::draw(const View& touched, Random& random) const {
  const int condensed = interface_.condensed();
  const View kept = touched.rowRange(condensed, touched.rows - condensed);
  shared_.value().draw(kept, random);
  scaleRows(kept, scaling_);
  local_.draw(touched.rowRange(0, condensed), kept, random);
}

template <class T>
void InterfaceFactor<T>::solveShared(const View& touched) const {
  const int condensed = interface_.condensed();
  const View kept = touched.rowRange(condensed, touched.rows - condensed);
  if (shared_) solveBetweenRanks(kept);
  if (whole_) {
    const View ghosts = touched.rowRange(interface_.owned, touched.rows - interface_.owned);
    const View shared = kept.rowRange(0, interface_.owned - condensed);
    interface_.halo.addBack(ghosts, touched);
    scaleRows(shared, scaling_);
    whole_->solve(shared);
    scaleRows(shared, scaling_);
    interface_.halo.fetch(touched, ghosts);
  }
}

template <class T>
void InterfaceFactor<T>::solveShared(const ViewOf<float>& touched) const {
  const ViewOf<float> kept = touched.rowRange(interface_.condensed(), touched.rows - interface_.condensed());
  const Dense wide = as<double>(kept);
  solveBetweenRanks(wide);
  copy(wide, kept);
}

template <class T>
void InterfaceFactor<T>::solveBetweenRanks(const View& kept) const {
  scaleRows(kept, scaling_);
  shared_.value().solve(kept);
  scaleRows(kept, scaling_);
}

template class InterfaceFactor<double>;
template class InterfaceFactor<Complex>;
template void InterfaceFactor<double>::solve(const ViewOf<float>&) const;
template void InterfaceFactor<double>::solve(const View&) const;
template void InterfaceFactor<Complex>::solve(const View&) const;

}  // namespace RFDDES
