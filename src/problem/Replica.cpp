#include "problem/Replica.hpp"

#include <optional>

#include "kernels/Migration.hpp"

namespace RFDDES {

Replica::Replica(const RowPencil& original, int groups)
    : original_(original), groups_(groups), comm_(original.comm.split(group())) {}

int Replica::groupOf(int rank) const {
  return rankOfPart(rank, groups_, original_.comm.size());
}

int Replica::firstRank(int group) const {
  return firstPart(group, groups_, original_.comm.size());
}

Sparse Replica::copied(const Sparse& matrix) const {
  std::vector<int> lengths(matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) lengths[i] = length(matrix[i]);
  std::vector<int> columns = matrix.index;
  for (int& column : columns) column = original_.globalNumber(column);
  Sparse result;
  for (const int count : copied(lengths)) result.start.push_back(result.start.back() + count);
  result.index = copied(columns);
  result.value = copied(matrix.value);
  return result;
}

RowPencil Replica::pencil() const {
  SparsePair matrices{copied(original_.matrices.stiffness), copied(original_.matrices.mass)};
  const std::vector<long long> names(matrices.mass.rows(), 0);  // The original has passed the checks that name rows.
  std::optional<RowPencil> made;
  original_.comm.inGroups(comm_, [&] { made.emplace(comm_, std::move(matrices), names, original_.form); });
  RowPencil copy = std::move(made.value());
  copy.valueUnit = original_.valueUnit;
  copy.vectorUnit = original_.vectorUnit;
  copy.scales = original_.scales;
  copy.rowScales.stiffness = copied(original_.rowScales.stiffness);
  return copy;
}

Exchange Replica::fromGroup(int source, int rows) const {
  return {original_.comm, original_.comm.offsets(source == group() ? rows : 0), original_.globalNumbers()};
}

}  // namespace RFDDES
