// Keeps the ranks in step when file operations fail on some of them only.
#pragma once

#include <mpi.h>

#include <functional>
#include <string>

namespace RFDDES {

int rankIn(MPI_Comm comm);
int ranksIn(MPI_Comm comm);

bool onEveryRank(MPI_Comm comm, bool condition);
void broadcastText(MPI_Comm comm, std::string& text, int root = 0);

/// Runs work that does not communicate. If it throws anywhere, every rank throws the error of the lowest rank that
/// failed, as support/Failure.hpp says.
void runTogether(MPI_Comm comm, const std::function<void()>& work);
/// As runTogether(), for work that only rank 0 does.
void runOnFirstRank(MPI_Comm comm, const std::function<void()>& work);

}  // namespace RFDDES
