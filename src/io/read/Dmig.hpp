// Nastran's DMIG cards, as a punch file or a bulk data deck has them.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "io/read/LooseMatrix.hpp"

namespace RFDDES {

bool isDmigCard(std::string_view line);

/// Reads the whole text, and returns its square matrices by their names in capitals. Other cards are skipped.
std::map<std::string, LooseMatrix> readDmig(LineReader& lines, Share share);

}  // namespace RFDDES
