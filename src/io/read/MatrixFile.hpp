// Reads a matrix file on all ranks, each of which ends up with its share of the rows and never holds much more.
#pragma once

#include <mpi.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/read/LocalRows.hpp"
#include "io/read/LooseMatrix.hpp"

namespace RFDDES {

struct MatrixFile {
  std::optional<FileRows> rows;              ///< If a header gives the size.
  std::map<std::string, LooseMatrix> loose;  ///< Otherwise, as in Contents.
  std::vector<std::string> notes;
};

/// Collective; throws the same error on every rank. See checkSizes() for `knownSize`.
MatrixFile openMatrixFile(const std::string& path, MPI_Comm comm, int knownSize = 0);

}  // namespace RFDDES
