// hypre's IJ format. Each rank writes a part, NAME.00000 and so on: its first and last row and column, and then
// entries.
#pragma once

#include "io/read/Contents.hpp"

namespace RFDDES {

/// Whether the text starts with the four bounds of a part, which would otherwise be a complex entry.
bool startsLikeHypre(LineReader lines);

/// Reads the whole text, and the further parts beside it.
Contents readHypre(LineReader& lines, const ReadRequest& request);

}  // namespace RFDDES
