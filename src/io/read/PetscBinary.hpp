// The binary files of PETSc's MatView: big-endian, with integers of 4 or 8 bytes.
#pragma once

#include <string>
#include <vector>

#include "io/read/Decoding.hpp"
#include "io/read/StoredMatrix.hpp"

namespace RFDDES {

/// Reads the first matrix, and adds to `notes` what the file leaves open.
StoredMatrix readPetscBinary(const DecodedText& input, Share share, std::vector<std::string>& notes);

}  // namespace RFDDES
