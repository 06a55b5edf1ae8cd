// What the program knows about the MPI library, the BLAS and the operating system beneath it.
#pragma once

#include <mpi.h>

#include <string>

namespace RFDDES {

/// Call before MPI_Init. Spares Open MPI the search for networks where it cannot find or use any, which takes longer
/// than a small solve. Settings that the user made are left alone.
void shortenMpiStart();

/// Turns a closed pipe and a file size limit into errors of write(), which can be reported and cleaned up after.
void ignoreWriteSignals();

/// Makes glibc keep freed memory, and take new memory in huge pages. The solver allocates and frees megabytes at a
/// time, and in a virtual machine the page faults of the default policy can double its time.
void tuneAllocator();

/// Throws InputError unless this process can make a file in the folder.
void checkScratchFolder(const std::string& folder);

/// The remedy if OpenBLAS runs kernels far slower than the processor allows; otherwise empty.
std::string slowBlasHint();

/// Collective. The most resident memory that any one rank has had.
long long peakMemoryBytes(MPI_Comm comm);

}  // namespace RFDDES
