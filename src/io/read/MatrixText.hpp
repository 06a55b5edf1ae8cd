// Reads matrices from a stream in any of the supported formats, which it tells apart by their content.
#pragma once

#include "io/read/Contents.hpp"
#include "io/read/LineReader.hpp"

namespace RFDDES {

/// Moves a new reader past blank lines and comments. True if it stops at a Matrix Market banner.
bool findMatrixMarketBanner(LineReader& lines);

/// Reads the whole text and keeps what bears on one share of the rows.
Contents readMatrixText(DecodedText text, const ReadRequest& request = {});

}  // namespace RFDDES
