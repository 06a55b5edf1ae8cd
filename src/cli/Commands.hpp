// What each command of the program does.
#pragma once

#include <mpi.h>

#include "cli/Options.hpp"
#include "cli/Outcome.hpp"

namespace RFDDES {

/// Collective.
ExitStatus runCommand(const Options& options, MPI_Comm comm);

}  // namespace RFDDES
