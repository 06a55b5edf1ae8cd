// Reads matrices from a stream in any of the supported formats, which it tells apart by their content.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/read/LineReader.hpp"
#include "io/read/LooseMatrix.hpp"
#include "io/read/StoredMatrix.hpp"

namespace RFDDES {

/// Moves a new reader past blank lines and comments. True if it stops at a Matrix Market banner.
bool findMatrixMarketBanner(LineReader& lines);

/// What one rank keeps of a file.
struct Contents {
  std::optional<StoredMatrix> stored;        ///< If a header gives its size.
  std::map<std::string, LooseMatrix> loose;  ///< Otherwise; by name, which is empty unless the file has names.
  std::vector<std::string> notes;
};

/// Reads the whole text and keeps what bears on one share of the rows. See checkSizes() for `knownSize`.
Contents readMatrixText(DecodedText text, Share share = {}, int knownSize = 0);

}  // namespace RFDDES
