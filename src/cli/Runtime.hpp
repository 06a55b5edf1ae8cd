// Starts and ends MPI and Kokkos for the program.
#pragma once

namespace RFDDES {

/// Unless the environment sets their number, the ranks of a machine share its cores out as threads.
class Runtime {
 public:
  explicit Runtime(char* programName);
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime();
};

}  // namespace RFDDES
