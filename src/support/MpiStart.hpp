// Starts MPI for the program and for the C library, with or without a launcher.
#pragma once

namespace RFDDES {

/// Whether a launcher has made this process a rank of a job. Slurm's variables alone do not say so, since every
/// process in a job step inherits them.
bool isLaunched();

/// Calls MPI_Init_thread. A process without a launcher becomes a job of its own, which shares nothing with others and
/// writes no files. What this changes in the environment is put back.
void startMpi();

}  // namespace RFDDES
