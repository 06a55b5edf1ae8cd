// Nastran's DMIG cards, as a punch file or a bulk data deck has them.
#pragma once

#include <optional>

#include "io/read/Contents.hpp"

namespace RFDDES {

/// Reads the text up to ENDDATA, with the files that it includes, and returns its square matrices. Nothing if it has no
/// DMIG card.
std::optional<Contents> readDmig(LineReader& lines, const ReadRequest& request);

}  // namespace RFDDES
