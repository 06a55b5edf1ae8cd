#include "problem/Symmetry.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace RFDDES {
namespace {

/// This rank's rows of the transpose, with ascending columns.
Sparse transpose(const Sparse& matrix, const Comm& comm, const std::vector<int>& offsets) {
  const int first = offsets[comm.rank()];
  const int last = offsets[comm.rank() + 1];
  const auto forEntries = [&](bool local, const auto& visit) {
    for (int i = 0; i < matrix.rows(); ++i) {
      for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
        const int j = matrix.index[k];
        if ((j >= first && j < last) == local) visit(Entry{j, first + i, matrix.value[k]});
      }
    }
  };
  std::vector<std::vector<Entry>> remote(comm.size());
  forEntries(false, [&](const Entry& entry) { remote[ownerOf(offsets, entry.row)].push_back(entry); });
  remote = comm.exchange(std::move(remote));
  const auto forAll = [&](const auto& visit) {
    for (int r = 0; r < comm.size(); ++r) {
      if (r == comm.rank()) forEntries(true, visit);
      std::for_each(remote[r].begin(), remote[r].end(), visit);
    }
  };

  Sparse result;
  result.start.assign(matrix.rows() + 1, 0);
  forAll([&](const Entry& entry) { ++result.start[entry.row - first + 1]; });
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  result.index.resize(result.entries());
  result.value.resize(result.entries());
  std::vector<Offset> next(result.start);
  forAll([&](const Entry& entry) {
    const Offset k = next[entry.row - first]++;
    result.index[k] = entry.column;
    result.value[k] = entry.value;
  });
  return result;
}

}  // namespace

std::vector<Mismatch> symmetrise(Sparse& matrix, const Comm& comm, const std::vector<int>& offsets, double tolerance) {
  const Sparse mirror = transpose(matrix, comm, offsets);
  if (mirror.start == matrix.start && mirror.index == matrix.index && mirror.value == matrix.value) return {};

  constexpr int none = std::numeric_limits<int>::max();
  std::vector<Mismatch> mismatches;
  Sparse mean;
  for (int i = 0; i < matrix.rows(); ++i) {
    Offset k = matrix.start[i];
    Offset l = mirror.start[i];
    while (k < matrix.start[i + 1] || l < mirror.start[i + 1]) {
      const int own = k < matrix.start[i + 1] ? matrix.index[k] : none;
      const int other = l < mirror.start[i + 1] ? mirror.index[l] : none;
      const int column = std::min(own, other);
      const double value = own == column ? matrix.value[k++] : 0;
      const double mirrored = other == column ? mirror.value[l++] : 0;
      if (column > offsets[comm.rank()] + i && std::abs(value - mirrored) > tolerance * std::abs(value)) {
        mismatches.push_back({i, column, value, mirrored});
      }
      mean.push(column, value / 2 + mirrored / 2);
    }
    mean.endRow();
  }
  matrix = std::move(mean);
  return mismatches;
}

}  // namespace RFDDES
