// The matrices that an Abaqus input file gives under *MATRIX INPUT.
#pragma once

#include "io/read/Contents.hpp"

namespace RFDDES {

/// Reads the whole text, and the files that it names.
Contents readAbaqus(LineReader& lines, const ReadRequest& request);

}  // namespace RFDDES
