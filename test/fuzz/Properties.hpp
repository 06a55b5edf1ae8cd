// What must hold for any input at all: it is refused with its name, or it gives a well-formed matrix.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "RFDDES_Errors.hpp"
#include "io/read/Contents.hpp"
#include "io/read/Decoding.hpp"
#include "io/read/LocalRows.hpp"
#include "io/read/RowNumbers.hpp"

namespace RFDDES::Fuzz {

inline void require(bool condition) {
  if (!condition) std::abort();
}

inline std::string_view asText(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline DecodedText decode(std::string_view bytes) {
  return decodeText(std::make_unique<MemorySource>(bytes), "input");
}

inline void requireNamesFile(const InputError& error) {
  require(std::string_view(error.what()).substr(0, 5) == "input");
}

inline void requireWellFormed(const LocalRows& rows) {
  require(rows.starts.back() == rows.columns.size());
  for (int row = 0; row < rows.range.size(); ++row) {
    int previous = -1;
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
      require(rows.columns[k] > previous && rows.columns[k] < rows.size);
      require(std::isfinite(rows.values[k]) && rows.values[k] != 0);
      previous = rows.columns[k];
    }
  }
}

inline void requireWellFormed(const StoredMatrix& matrix) {
  // A short header may rightly ask for millions of empty rows, which would only slow the search.
  const RowRange range{matrix.wanted().begin, std::min(matrix.wanted().end, matrix.wanted().begin + 1000)};
  const FileRows rows =
      compressRows({&matrix.entries()}, {&matrix.imaginaryParts()}, matrix.size(), matrix.storage(), range, "input");
  requireWellFormed(rows);
  if (rows.imaginary) requireWellFormed(*rows.imaginary);
}

inline void requireWellFormed(const LooseMatrix& matrix) {
  const RowNumbers numbers(&matrix, nullptr, 0);
  const LooseMatrix::Mirroring mirroring = matrix.mirroring();
  require(!mirroring.paired || !matrix.position(*mirroring.paired).empty());
  matrix.forEachSampled([&](const LooseEntry& entry) {
    for (const long long key : {entry.row, entry.column})
      require(numbers.of(matrix, key) >= 0 && numbers.of(matrix, key) < numbers.size());
    require(std::isfinite(entry.real) && std::isfinite(entry.imaginary));
  });
}

inline void requireWellFormed(Contents contents) {
  if (contents.stored) requireWellFormed(*contents.stored);
  for (const auto& named : contents.loose) requireWellFormed(named.second);
  if (!contents.table) return;
  std::vector<LooseMatrix::Symmetry> symmetries;
  for (const TableReading& reading : contents.table->readings) symmetries.push_back(reading.matrix.symmetry());
  requireWellFormed(contents.table->take(symmetries).matrix);
}

/// Runs a parser on one share of the rows or on all.
template <class Parse>
int run(std::size_t size, const Parse& parse) {
  try {
    parse(size % 2 == 0 ? Share{0, 1} : Share{1, 3});
  } catch (const InputError& error) {
    requireNamesFile(error);
  }
  return 0;
}

inline LineReader linesOf(const std::uint8_t* data, std::size_t size) {
  return LineReader({"input", std::make_unique<MemorySource>(asText(data, size))});
}

/// Runs a parser of several files, none of which is on a disk. The byte 0x1C parts the input into input.00000,
/// input.00001 and so on, and the parser starts at the first.
template <class Parse>
int runOnFiles(const std::uint8_t* data, std::size_t size, const Parse& parse) {
  std::vector<std::string_view> files;
  for (std::size_t begin = 0; begin <= size; begin += files.back().size() + 1) {
    const std::string_view rest = asText(data, size).substr(begin);
    files.push_back(rest.substr(0, rest.find('\x1C')));
  }
  // Files that include each other several times would only slow the search.
  int openings = 50;
  const auto open = [&](const std::string& path) -> std::unique_ptr<ByteSource> {
    for (std::size_t k = 0; k < files.size(); ++k) {
      if (path == "input.0000" + std::to_string(k) && openings-- > 0) return std::make_unique<MemorySource>(files[k]);
    }
    return nullptr;
  };
  return run(size, [&](Share share) {
    LineReader lines({"input.00000", std::make_unique<MemorySource>(files[0])});
    ReadRequest request{share};
    request.open = open;
    parse(lines, request);
  });
}

}  // namespace RFDDES::Fuzz
