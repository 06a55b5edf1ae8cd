// Usage: rfddes_caller_without_mpi [one-exits | all-exit]
//
// A caller of the C interface that leaves MPI to the library. It solves on all ranks, and prints how many they are.
#include <mpi.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <thread>
#include <vector>

#include "c/rfddes.h"

namespace {

void check(const rfddes_solver* solver, int status) {
  if (status == RFDDES_SUCCESS) return;
  std::fprintf(stderr, "%s\n", rfddes_message(solver));
  std::exit(EXIT_FAILURE);
}

/// A chain whose rows are all on rank 0.
void solveChain(rfddes_solver* solver, int rank) {
  constexpr int size = 300;
  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
  for (int row = 0; rank == 0 && row < size; ++row) {
    for (int column = row > 0 ? row - 1 : 0; column <= row; ++column) {
      columns.push_back(column);
      values.push_back(column == row ? 2 : -1);
    }
    starts.push_back(static_cast<int>(columns.size()));
  }
  check(solver, rfddes_set_matrix(solver, RFDDES_A, size, rank == 0 ? size : 0, starts.data(), columns.data(),
                                  values.data(), RFDDES_ONE_TRIANGLE));
  check(solver, rfddes_solve_smallest(solver, 40));
}

}  // namespace

int main(int argc, char** argv) {
  const std::string ending = argc > 1 ? argv[1] : "";
  const auto isInStep = [] { return std::getenv("SLURM_STEP_ID") != nullptr; };
  const bool inStep = isInStep();
  rfddes_solver* solver = nullptr;
  check(nullptr, rfddes_create_distributed(&solver, RFDDES_WORLD));
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ending == "one-exits" && rank == ranks - 1) std::exit(7);
  solveChain(solver, rank);
  rfddes_destroy(solver);
  if (ending == "all-exit" && rank == 0) std::this_thread::sleep_for(std::chrono::milliseconds(1500));
  if (rank == 0) std::printf("Converged on %d\n", ranks);
  if (std::getenv("OMPI_MCA_orte_create_session_dirs") != nullptr || inStep != isInStep()) {
    std::fprintf(stderr, "The environment has changed.\n");
    return EXIT_FAILURE;
  }
  return ending == "all-exit" ? 7 : EXIT_SUCCESS;
}
