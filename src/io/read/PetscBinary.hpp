// The binary files of PETSc's MatView: big-endian, with integers of 4 or 8 bytes.
#pragma once

#include "io/read/Contents.hpp"

namespace RFDDES {

/// Reads the only matrix, or the one whose number, from 1, is the name in the request.
Contents readPetscBinary(const DecodedText& input, const ReadRequest& request);

}  // namespace RFDDES
