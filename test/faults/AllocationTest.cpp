// Wherever one rank runs out of memory, all throw std::bad_alloc, and the solver goes on working.
#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "amesos2/SchurSolver.hpp"
#include "common/Harness.hpp"
#include "faults/FailingAllocation.hpp"

namespace RFDDES::Test {
namespace {

/// Small enough for most arrays of a small model to count, and above the strings of Teuchos and the buffers of files.
constexpr std::size_t largeBytes = 1500;

/// Fails allocations spread over a whole solve, on each rank in turn. RFDDES_FAULTS sets how many.
void expectEveryFailureShared(const Parameters& parameters, const Model& model = membrane(24, 21, false),
                              const std::vector<double>& spectrum = membraneSpectrum(24, 21, false)) {
  const Comm world(MPI_COMM_WORLD);
  const auto solveFailing = [&](Job& job, long long number) {
    const FailingAllocation failing(largeBytes, number);
    try {
      job.solver.solve();
    } catch (const std::bad_alloc&) {
      return true;
    }
    return false;
  };
  Job undisturbed(model, parameters);
  EXPECT_FALSE(solveFailing(undisturbed, -1));
  const auto allocations = static_cast<double>(FailingAllocation::seen());

  const char* const asked = std::getenv("RFDDES_FAULTS");
  const int trials = asked != nullptr ? std::stoi(asked) : 24;
  Job job(model, parameters);
  int failures = 0;
  for (int trial = 0; trial < trials; ++trial) {
    // The early stages have few allocations but many kinds of them, so the trials lie closer there.
    const auto number = static_cast<long long>(trial + (allocations - trials) * trial * trial / trials / trials);
    const bool threw = solveFailing(job, trial % world.size() == world.rank() ? number : -1);
    EXPECT_EQ(threw, world.any(FailingAllocation::struck())) << "in trial " << trial;
    failures += threw ? 1 : 0;
  }
  EXPECT_GT(failures, trials / 2);
  const Outcome outcome = job.solve();
  EXPECT_EQ(faultOf(model, within(spectrum, outcome.report.lower, outcome.report.upper), outcome), "");
}

Parameters band(const std::string& method) {
  return interval(0, 0.5, method).set("Subdomains", 6);
}

TEST(FailedAllocation, InEveryMethod) {
  for (const char* method : {"rf-ddes", "shift-invert", "rf-krylov", "amls"}) {
    SCOPED_TRACE(method);
    expectEveryFailureShared(band(method));
  }
}

TEST(FailedAllocation, InEverySchurSolver) {
  std::vector<std::string> names = schurSolverNames();
  names.front() = "Iterative";  // MUMPS has had its turn.
  for (const std::string& name : names) {
    SCOPED_TRACE(name);
    expectEveryFailureShared(band("rf-ddes").set("Schur Solver", name));
  }
}

TEST(FailedAllocation, InGroupsOfRanks) {
  expectEveryFailureShared(band("rf-ddes").set("Slices", 3).set("Slice Groups", 2));
  expectEveryFailureShared(band("rf-ddes").set("Quadrature Nodes", 2).set("Quadrature Groups", 2));
}

TEST(FailedAllocation, WhenThePencilIsFactoredWhole) {
  Model model = joined(grid({15, 14}), grid({1100})).withMass();
  for (int held = 15 * 14, end = model.size; held < end; ++held) addSymmetric(model.stiffness, held, model.size++, 1);
  expectEveryFailureShared(interval(0, 0.5), model, gridSpectrum({15, 14}));
}

TEST(FailedAllocation, InASolveThatReusesAnEarlierOne) {
  const Comm world(MPI_COMM_WORLD);
  Job job(membrane(24, 21, false), band("rf-ddes"));
  const auto solveAgain = [&](long long number) {
    job.solver.solve();
    const FailingAllocation failing(largeBytes, number);
    job.solver.solve();
  };
  solveAgain(-1);
  const long long allocations = FailingAllocation::seen();
  for (int eighth = 0; eighth < 8; ++eighth) {
    EXPECT_THROW(solveAgain(world.rank() == world.size() - 1 ? allocations * eighth / 8 : -1), std::bad_alloc);
  }
}

}  // namespace
}  // namespace RFDDES::Test
