// The Matrix Market exchange format.
#pragma once

#include <string_view>

#include "io/read/LineReader.hpp"
#include "io/read/StoredMatrix.hpp"

namespace RFDDES {

struct MatrixMarketHeader {
  bool coordinate = true;  ///< Otherwise an array: every value, column by column.
  bool pattern = false;    ///< No values are stored; each is 1.
  Storage storage;
  int size = 0;
  long long entries = 0;  ///< How many the file must hold.
};

bool isMatrixMarketBanner(std::string_view line);

/// Reads from the banner, which is the current line, to the line of sizes. See checkSizes() for `knownSize`.
MatrixMarketHeader readMatrixMarketHeader(LineReader& lines, int knownSize);

/// Reads all that follows the header.
StoredMatrix readMatrixMarketEntries(LineReader& lines, const MatrixMarketHeader& header, Share share);

/// Reads the lines of a coordinate file that start before `endOffset`, and returns how many entries they hold.
long long readCoordinateLines(LineReader& lines, const MatrixMarketHeader& header, long long endOffset,
                              StoredMatrix& matrix);

}  // namespace RFDDES
