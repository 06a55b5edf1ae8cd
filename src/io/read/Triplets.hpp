// Lists of entries without a header: those of CalculiX, Abaqus, FEAST and MATLAB, and Abaqus's by node and direction.
#pragma once

#include <string_view>

#include "io/read/LooseMatrix.hpp"

namespace RFDDES {

/// Blank, a comment, or a keyword line of Abaqus.
bool isTripletComment(std::string_view line);
/// Whether a line starts with two whole numbers and has three to five fields.
bool isTripletLine(std::string_view line);

/// Reads the whole text.
LooseMatrix readTriplets(LineReader& lines, Share share);

}  // namespace RFDDES
