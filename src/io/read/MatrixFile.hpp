// Reads a matrix file on all ranks, each of which ends up with its share of the rows and never holds much more.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>

#include "io/read/Contents.hpp"
#include "io/read/LocalRows.hpp"

namespace RFDDES {

/// It has `rows` in place of `stored`, and the chosen reading of a table among `loose`. Its notes name the file.
struct MatrixFile : Contents {
  std::optional<FileRows> rows;
};

/// Collective; throws the same error on every rank. It sets the share and the opener of the request.
MatrixFile openMatrixFile(const std::string& path, ReadRequest request, MPI_Comm comm);

}  // namespace RFDDES
