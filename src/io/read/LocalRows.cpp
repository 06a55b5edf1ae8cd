#include "io/read/LocalRows.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/read/Limits.hpp"
#include "support/Buffer.hpp"
#include "support/Numbers.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

void sortRow(int* columns, double* values, std::size_t length, std::vector<std::pair<int, double>>& scratch) {
  if (std::is_sorted(columns, columns + length)) return;
  scratch.clear();
  for (std::size_t k = 0; k < length; ++k) scratch.emplace_back(columns[k], values[k]);
  std::stable_sort(scratch.begin(), scratch.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t k = 0; k < length; ++k) std::tie(columns[k], values[k]) = scratch[k];
}

/// Whether the entries from `first` to `end` ascend, and are finite and not zero.
RFDDES_VECTORISED bool isFinal(const LocalRows& rows, std::size_t first, std::size_t end) {
  int faults = 0;
  for (std::size_t k = first + 1; k < end; ++k) faults |= rows.columns[k - 1] >= rows.columns[k] ? 1 : 0;
  for (std::size_t k = first; k < end; ++k) {
    const double size = std::abs(rows.values[k]);
    faults |= size > 0 ? 0 : 1;
    faults |= size < infinity ? 0 : 1;
  }
  return faults == 0;
}

void sumRepeatedEntries(LocalRows& rows, bool keepsZeros, const std::string& name) {
  std::vector<std::pair<int, double>> scratch;
  std::size_t kept = 0;
  std::size_t k = 0;
  for (int row = 0; row < rows.range.size(); ++row) {
    const std::size_t end = rows.starts[row + 1];
    if (kept == k && isFinal(rows, k, end)) {
      kept = k = end;
      continue;
    }
    sortRow(rows.columns.data() + k, rows.values.data() + k, end - k, scratch);
    while (k < end) {
      const int column = rows.columns[k];
      double sum = 0;
      for (; k < end && rows.columns[k] == column; ++k) sum += rows.values[k];
      if (!std::isfinite(sum)) {
        throw InputError(name + ": the sum of the entries at (" + std::to_string(rows.range.begin + row + 1) + ", " +
                         std::to_string(column + 1) + ") is not finite in double precision.");
      }
      if (sum == 0 && !keepsZeros) continue;
      rows.columns[kept] = column;
      rows.values[kept++] = sum;
    }
    rows.starts[row + 1] = kept;
  }
  rows.columns.resize(kept);
  rows.values.resize(kept);
}

/// Each entry off the diagonal stands for `mirror` times itself in the other triangle.
LocalRows compressPart(const EntryLists& lists, int size, double mirror, bool keepsZeros, RowRange range,
                       const std::string& name) {
  const auto forEachEntry = [&](auto visit) {
    for (const std::vector<StoredEntry>* list : lists) {
      for (const auto& [row, column, value] : *list) {
        if (range.contains(row)) visit(row - range.begin, column, value);
        if (mirror != 0 && row != column && range.contains(column)) visit(column - range.begin, row, mirror * value);
      }
    }
  };
  LocalRows rows{size, range, std::vector<std::size_t>(range.size() + 1), {}, {}};
  forEachEntry([&](int row, int /*column*/, double /*value*/) { ++rows.starts[row + 1]; });
  std::partial_sum(rows.starts.begin(), rows.starts.end(), rows.starts.begin());
  if (rows.starts.back() > static_cast<std::size_t>(Limits::entriesPerRank)) {
    throw TooLargeError(name + ": one rank would hold " + std::to_string(rows.starts.back()) +
                        " entries, above the limit of " + std::to_string(Limits::entriesPerRank) + ". Use more ranks.");
  }

  // The rows first take what they can use of the freed entries. The rest would add to the peak, by as much as the heap
  // happens to be fragmented.
  rows.columns.reserve(rows.starts.back());
  rows.values.reserve(rows.starts.back());
  returnFreePages();
  rows.columns.resize(rows.starts.back());
  rows.values.resize(rows.starts.back());
  std::vector<std::size_t> next(rows.starts);
  forEachEntry([&](int row, int column, double value) {
    rows.columns[next[row]] = column;
    rows.values[next[row]++] = value;
  });
  sumRepeatedEntries(rows, keepsZeros, name);
  return rows;
}

}  // namespace

void makeRoomFor(std::size_t entries) {
  constexpr std::size_t largestInHeap = 32 << 20;  // The most that the C library allows.
  if (entries * sizeof(double) > largestInHeap) returnFreePages();
}

FileRows compressRows(const EntryLists& real, const EntryLists& imaginary, int size, Storage storage, RowRange range,
                      const std::string& name) {
  const double mirror = storage.symmetric ? 1 : 0;
  FileRows rows{compressPart(real, size, mirror, storage.keepsZeros, range, name), std::nullopt};
  if (storage.complex)
    rows.imaginary =
        compressPart(imaginary, size, storage.conjugated ? -mirror : mirror, storage.keepsZeros, range, name);
  return rows;
}

FileRows compressRows(const StoredMatrix& matrix, const std::string& name) {
  return compressRows({&matrix.entries()}, {&matrix.imaginaryParts()}, matrix.size(), matrix.storage(), matrix.wanted(),
                      name);
}

}  // namespace RFDDES
