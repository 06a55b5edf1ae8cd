#include "factor/DenseSchur.hpp"

#include <algorithm>

#include "factor/Slabs.hpp"
#include "factor/Sweep.hpp"

namespace RFDDES {
namespace {

/// Collective. On rank 0 the lower triangle of the sum, column-major; that is the upper one of a block.
Dense summed(const Comm& comm, int size, const std::vector<int>& numbers, std::vector<double> triangle) {
  const std::vector<std::vector<int>> unknowns = comm.gather(numbers);
  const std::vector<std::vector<double>> values = comm.gather(std::move(triangle));
  if (comm.rank() > 0) return {};

  Dense sum = zeros(size, size);
  for (int rank = 0; rank < comm.size(); ++rank) {
    const std::vector<int>& list = unknowns[rank];
    const double* value = values[rank].data();
    for (int j = 0; j < length(list); ++j) {
      for (int i = j; i < length(list); ++i) sum(std::min(list[i], list[j]), std::max(list[i], list[j])) += *value++;
    }
  }
  return sum;
}

}  // namespace

DenseSchur::DenseSchur(const Comm& comm, int size, const std::vector<int>& numbers, std::vector<double> triangle)
    : fromRoot_(comm, comm.offsets(comm.rank() == 0 ? size : 0), numbers) {
  const Dense matrix = summed(comm, size, numbers, std::move(triangle));
  if (comm.rank() == 0) {
    pivots_ = factorIndefinite(matrix);
    negatives_ = pivots_.regular ? pivots_.negatives : -1;
    tree_ = FrontTree::full(size);
    lower_ = Buffer<double>(tree_.factorEntries());
    storeSlabs(matrix.data, size, size, lower_.data());
    fromRoot_.renumberOwned(inverse(pivots_.order));
  }
  comm.broadcastBytes(&negatives_, sizeof negatives_, 0);
}

void DenseSchur::solve(const View& contribution) const {
  const Dense x = zeros(tree_.size(), contribution.columns);
  const View none = x.rowRange(0, 0);
  fromRoot_.addBack(contribution, x);
  sweep(tree_, lower_.data(), Direction::forward, x, none);
  pivots_.divide(x);
  sweep(tree_, lower_.data(), Direction::backward, x, none);
  fromRoot_.fetch(x, contribution);
}

}  // namespace RFDDES
