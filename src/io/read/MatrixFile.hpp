// Reads a matrix file on all ranks, each of which ends up with its share of the rows and never holds much more.
#pragma once

#include <mpi.h>

#include <string>

#include "io/read/LocalRows.hpp"

namespace RFDDES {

/// Collective; throws the same error on every rank. See checkSizes() for `knownSize`.
FileRows readMatrixFile(const std::string& path, MPI_Comm comm, int knownSize = 0);

}  // namespace RFDDES
