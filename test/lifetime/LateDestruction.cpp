// Solvers that are the last owners of their matrices outlive Kokkos and MPI. That ends both, so it is no unit test.
// With an argument, MPI ends first.
#include <mpi.h>

#include <Kokkos_Core.hpp>
#include <cstdlib>
#include <memory>
#include <vector>

#include "RFDDES_SolverManager.hpp"
#include "amesos2/SchurSolver.hpp"
#include "common/Harness.hpp"

namespace {

using namespace RFDDES;
using Owners = std::vector<std::shared_ptr<void>>;

bool allConverged = true;
Owners untilExit;

Owners usedSolvers() {
  const Test::Model model = Test::grid({20, 21});
  std::vector<std::string> names = schurSolverNames();
  names.emplace_back("Iterative");
  Owners owners;
  for (const std::string& name : names) {
    const Test::Parameters parameters = Test::interval(0, 0.3, "rf-ddes").set("Schur Solver", name);
    const auto job = std::make_shared<Test::Job>(model, parameters);
    const auto manager = std::make_shared<SolverManager<double, MultiVector, Operator>>(
        makeEigenproblem(Test::tpetraMatrix(model.stiffness, model.size)), parameters);
    allConverged = job->solver.solve().converged && manager->solve() == Anasazi::Converged && allConverged;
    owners.insert(owners.end(), {job, manager});
  }
  return owners;
}

}  // namespace

int main(int argc, char** argv) {
  const bool mpiEndsFirst = argc > 1;
  MPI_Init(&argc, &argv);
  Kokkos::initialize(argc, argv);
  Owners between = usedSolvers();
  Owners after = usedSolvers();
  untilExit = usedSolvers();
  mpiEndsFirst ? void(MPI_Finalize()) : Kokkos::finalize();
  between.clear();
  mpiEndsFirst ? Kokkos::finalize() : void(MPI_Finalize());
  after.clear();
  return allConverged ? EXIT_SUCCESS : EXIT_FAILURE;
}
