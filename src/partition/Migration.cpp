#include "partition/Migration.hpp"

#include <numeric>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

template <class T>
std::vector<T> delivered(const Comm& comm, std::vector<std::vector<T>> outgoing) {
  std::vector<std::vector<T>> incoming = comm.exchange(std::move(outgoing));
  std::vector<T> all;
  all.reserve(std::accumulate(incoming.begin(), incoming.end(), std::size_t{0},
                              [](std::size_t sum, const auto& list) { return sum + list.size(); }));
  for (std::vector<T>& list : incoming) {
    all.insert(all.end(), list.begin(), list.end());
    list = std::vector<T>();
  }
  return all;
}

template <class T>
std::vector<T> moveRows(const Comm& comm, const std::vector<T>& values, const std::vector<int>& target) {
  std::vector<std::vector<T>> outgoing(comm.size());
  for (int i = 0; i < length(target); ++i) outgoing[target[i]].push_back(values[i]);
  return delivered(comm, std::move(outgoing));
}

Sparse moveMatrix(const Comm& comm, const Sparse& matrix, const std::vector<int>& target,
                  const std::vector<int>& numbers, const std::vector<int>& role) {
  std::vector<std::vector<int>> index(comm.size());
  std::vector<std::vector<double>> value(comm.size());
  std::vector<std::size_t> most(comm.size(), 0);
  for (int i = 0; i < matrix.rows(); ++i) most[target[i]] += matrix[i].size();
  for (int r = 0; r < comm.size(); ++r) {
    index[r].reserve(most[r]);
    value[r].reserve(most[r]);
  }
  std::vector<int> lengths(matrix.rows(), 0);
  for (int i = 0; i < matrix.rows(); ++i) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      const int j = matrix.index[k];
      if (role[i] != Separator::interior && (role[j] == Separator::interior || numbers[j] > numbers[i])) continue;
      index[target[i]].push_back(numbers[j]);
      value[target[i]].push_back(matrix.value[k]);
      ++lengths[i];
    }
  }
  Sparse result;
  for (const int count : moveRows(comm, lengths, target)) result.start.push_back(result.start.back() + count);
  result.index = delivered(comm, std::move(index));
  result.value = delivered(comm, std::move(value));
  return result;
}

}  // namespace

int firstPart(int rank, int ranks, int parts) {
  return static_cast<int>((Offset{rank} * parts + ranks - 1) / ranks);
}

Migrated migrate(const RowPencil& pencil, const Separator& separator) {
  const Comm& comm = pencil.comm;
  std::vector<int> target(pencil.rows());
  std::vector<int> counts(comm.size(), 0);
  for (int i = 0; i < pencil.rows(); ++i) {
    target[i] =
        static_cast<int>(separator.parts > 0 ? Offset{separator.part[i]} * comm.size() / separator.parts
                                             : Offset{pencil.offsets[comm.rank()] + i} * comm.size() / pencil.size());
    ++counts[target[i]];
  }
  Migrated result;
  result.part = moveRows(comm, separator.part, target);
  result.role = moveRows(comm, separator.role, target);
  result.scales = {moveRows(comm, pencil.rowScales.stiffness, target), moveRows(comm, pencil.rowScales.mass, target)};
  result.offsets = comm.offsets(length(result.part));
  std::vector<int> next = comm.sumBelow(counts);
  for (const int rank : target) result.newNumbers.push_back(result.offsets[rank] + next[rank]++);

  const std::vector<int> numbers = pencil.halo.extended(result.newNumbers);
  const std::vector<int> role = pencil.halo.extended(separator.role);
  result.matrices.stiffness = moveMatrix(comm, pencil.matrices.stiffness, target, numbers, role);
  result.matrices.mass = moveMatrix(comm, pencil.matrices.mass, target, numbers, role);
  return result;
}

}  // namespace RFDDES
