// How a run ends: with one message, and the same exit status on every rank.
#pragma once

#include <mpi.h>

#include <functional>

namespace RFDDES {

enum class ExitStatus { converged = 0, failed = 1, badInput = 2, unconverged = 3 };

/// Collective. Runs `work`, prints the error of the lowest rank on which it throws, and returns the status of that
/// rank. A rank that failed waits `patienceSeconds` for the others, which may be stuck waiting for it, and then aborts
/// the job with its own status.
ExitStatus runToCommonEnd(MPI_Comm comm, double patienceSeconds, const std::function<ExitStatus()>& work);

}  // namespace RFDDES
