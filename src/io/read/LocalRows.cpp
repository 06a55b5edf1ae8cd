#include "io/read/LocalRows.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/read/Limits.hpp"

namespace RFDDES {
namespace {

void sortRow(int* columns, double* values, std::size_t length, std::vector<std::pair<int, double>>& scratch) {
  if (std::is_sorted(columns, columns + length)) return;
  scratch.clear();
  for (std::size_t k = 0; k < length; ++k) scratch.emplace_back(columns[k], values[k]);
  std::stable_sort(scratch.begin(), scratch.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t k = 0; k < length; ++k) std::tie(columns[k], values[k]) = scratch[k];
}

void sumRepeatedEntries(LocalRows& rows, bool keepsZeros, const std::string& name) {
  std::vector<std::pair<int, double>> scratch;
  std::size_t kept = 0;
  std::size_t k = 0;
  for (int row = 0; row < rows.range.size(); ++row) {
    const std::size_t end = rows.starts[row + 1];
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
