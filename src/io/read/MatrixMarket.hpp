// The Matrix Market exchange format.
#pragma once

#include <string_view>

#include "io/read/Contents.hpp"

namespace RFDDES {

struct MatrixMarketHeader {
  bool coordinate = true;  ///< Otherwise an array: every value, column by column.
  bool pattern = false;    ///< No values are stored; each is 1.
  Storage storage;
  int size = 0;
  long long entries = 0;  ///< How many the file must hold.
};

bool isMatrixMarketBanner(std::string_view line);
/// Whether it also goes on like one, and so is no comment that mentions the format.
bool isWholeBanner(std::string_view line);

/// Reads from the banner, which is the current line, to the line of sizes. See checkSizes() for `knownSize`.
MatrixMarketHeader readMatrixMarketHeader(LineReader& lines, int knownSize);

/// Reads from the banner, which is the current line, to the end.
Contents readMatrixMarket(LineReader& lines, const ReadRequest& request);

/// Reads the lines of a coordinate file that start before `endOffset`, and returns how many entries they hold.
long long readCoordinateLines(LineReader& lines, const MatrixMarketHeader& header, long long endOffset,
                              StoredMatrix& matrix);

}  // namespace RFDDES
