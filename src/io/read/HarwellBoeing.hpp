// The Harwell-Boeing format and its successor, Rutherford-Boeing.
#pragma once

#include <optional>

#include "io/read/LineReader.hpp"
#include "io/read/StoredMatrix.hpp"

namespace RFDDES {

/// Whether the line starts with a type such as RSA: the field, the symmetry, and assembled or elemental.
bool isTypeLine(std::string_view line);

/// Reads from the current line, which is the title or, if that was blank, the line of card counts. Returns nothing if
/// the text does not start like such a file. See checkSizes() for `knownSize`.
std::optional<StoredMatrix> readHarwellBoeing(LineReader& lines, Share share, int knownSize);

}  // namespace RFDDES
