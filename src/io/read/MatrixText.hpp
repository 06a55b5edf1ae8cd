// Reads a matrix from text in any of the supported formats, which it tells apart by their content.
#pragma once

#include "io/read/LineReader.hpp"
#include "io/read/StoredMatrix.hpp"

namespace RFDDES {

/// Moves a new reader past blank lines and comments. True if it stops at a Matrix Market banner.
bool findMatrixMarketBanner(LineReader& lines);

/// Reads the whole text and keeps what bears on one share of the rows. See checkSizes() for `knownSize`.
StoredMatrix readMatrixText(DecodedText text, Share share = {}, int knownSize = 0);

}  // namespace RFDDES
