#include "problem/Symmetry.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <numeric>

#include "support/Hash.hpp"
#include "support/Simd.hpp"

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

RFDDES_VECTORISED std::uint64_t signedHashes(const Sparse& matrix, int i, int row) {
  std::uint64_t sum = 0;
  for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
    const int column = matrix.index[k];
    const auto place = static_cast<std::uint64_t>(Offset{std::min(row, column)} << 32U | std::max(row, column));
    std::uint64_t bits = 0;
    std::memcpy(&bits, &matrix.value[k], sizeof bits);
    const std::uint64_t hash = scrambled(bits + scrambled(place));
    sum += (column > row ? hash : 0) - (column < row ? hash : 0);
  }
  return sum;
}

/// Collective. Each entry above the diagonal adds a hash of its place and its value to a sum, and each below takes
/// that of its mirror image away. An asymmetric matrix leaves 0 once in 2^64 times.
bool isSymmetric(const Sparse& matrix, const Comm& comm, int firstRow) {
  std::uint64_t sum = 0;
  for (int i = 0; i < matrix.rows(); ++i) sum += signedHashes(matrix, i, firstRow + i);
  // The halves cannot overflow on their way.
  const std::uint64_t low = comm.total(static_cast<long long>(sum & 0xFFFFFFFF));
  const std::uint64_t high = comm.total(static_cast<long long>(sum >> 32U));
  return low + (high << 32U) == 0;
}

}  // namespace

std::vector<Mismatch> symmetrise(Sparse& matrix, const Comm& comm, const std::vector<int>& offsets, double tolerance) {
  if (isSymmetric(matrix, comm, offsets[comm.rank()])) return {};
  const Sparse mirror = transpose(matrix, comm, offsets);

  constexpr int none = std::numeric_limits<int>::max();
  std::vector<Mismatch> mismatches;
  Sparse mean;
  mean.index.reserve(matrix.entries());
  mean.value.reserve(matrix.entries());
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
