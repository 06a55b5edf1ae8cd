// Reads an XML parameter list on rank 0, and gives it to all.
#pragma once

#include <mpi.h>

#include <string>

#include "io/read/ParameterText.hpp"

namespace RFDDES {

/// Collective; throws the same error on every rank.
Teuchos::ParameterList readParameterFile(const std::string& path, MPI_Comm comm, const ParameterCheck& check = {});

}  // namespace RFDDES
