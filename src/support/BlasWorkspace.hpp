// OpenBLAS maps a workspace for each thread that calls it. If a limit on the address space forbids that, it tries again
// for ever. These functions turn that into an error, and do nothing with another BLAS.
#pragma once

namespace RFDDES {

constexpr const char* noRoomForBlas =
    "Out of memory: the address space has no room for the 128 MiB that OpenBLAS needs for each thread. Raise the "
    "limit (ulimit -v, ulimit -d).";

/// These two may be called before any library is initialised.
bool isAddressSpaceLimited();
bool hasRoomForBlas();

/// Throws OutOfMemory unless one more workspace fits.
void requireRoomForBlas();

/// Makes OpenBLAS map the workspaces of so many threads now, which it keeps for later calls. Throws OutOfMemory if
/// they do not fit.
void reserveBlasWorkspace(int threads);

}  // namespace RFDDES
