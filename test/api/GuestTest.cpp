// The solver inside an application: the state of the process, destruction, and handlers that throw.
#include <gtest/gtest.h>
#include <unistd.h>

#include <Kokkos_Core.hpp>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <memory>
#include <thread>

#include "amesos2/SchurSolver.hpp"
#include "common/Harness.hpp"

namespace RFDDES::Test {
namespace {

const Model sheet = membrane(30, 27, false);
const std::vector<double> wanted = within(membraneSpectrum(30, 27, false), 0, 0.3);

std::vector<std::string> everySchurSolver() {
  std::vector<std::string> names = schurSolverNames();
  names.emplace_back("Iterative");
  return names;
}

class Guest : public testing::TestWithParam<std::string> {
 protected:
  static Parameters parameters() {
    return interval(0, 0.3, "rf-ddes").set("Subdomains", 6).set("Schur Solver", GetParam());
  }
};
INSTANTIATE_TEST_SUITE_P(SchurSolvers, Guest, testing::ValuesIn(everySchurSolver()));

TEST_P(Guest, LeavesTheRandomSequenceToTheApplicationAndItsHandlers) {
  std::vector<long> drawn;
  Job job(sheet, parameters());
  job.solver.setProgressHandler([&](const std::string& /*line*/) { drawn.push_back(std::rand()); });
  std::srand(7);
  drawn.push_back(std::rand());
  job.solver.count();
  drawn.push_back(std::rand());
  const std::vector<double> values = job.solver.solve().eigenvalues;
  drawn.push_back(std::rand());
  std::srand(7);
  for (const long number : drawn) EXPECT_EQ(number, std::rand());

  std::srand(8);
  if (GetParam() == mumpsName) {  // Only that one promises the same bits.
    EXPECT_EQ(Job(sheet, parameters()).solver.solve().eigenvalues, values);
  }
}

void onSignal(int /*signal*/, siginfo_t* /*information*/, void* /*context*/) {}

std::vector<std::string> environment() {
  std::vector<std::string> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) variables.emplace_back(*variable);
  return variables;
}

TEST_P(Guest, LeavesSignalHandlersAndTheEnvironmentAsTheyWere) {
  for (const int signal : {SIGTERM, SIGABRT}) {
    struct sigaction own {};
    own.sa_sigaction = onSignal;
    own.sa_flags = SA_SIGINFO | SA_RESTART;
    sigemptyset(&own.sa_mask);
    sigaddset(&own.sa_mask, SIGUSR1);
    struct sigaction original {};
    sigaction(signal, &own, &original);
    sigaction(signal, nullptr, &own);
    const std::vector<std::string> before = environment();

    EXPECT_EQ(faultOf(sheet, wanted, Job(sheet, parameters()).solve()), "");
    struct sigaction after {};
    sigaction(signal, &original, &after);
    EXPECT_EQ(after.sa_sigaction, &onSignal);
    EXPECT_EQ(after.sa_flags, own.sa_flags);
    EXPECT_EQ(sigismember(&after.sa_mask, SIGUSR1), 1);
    EXPECT_EQ(environment(), before);
  }
}

/// Each rank destroys its solvers while all the others wait, and odd ranks in the other order.
void destroyRankByRank(std::unique_ptr<Job> first, std::unique_ptr<Job> second) {
  const Comm world(MPI_COMM_WORLD);
  if (world.rank() % 2 == 1) first.swap(second);
  for (int rank = 0; rank < world.size(); ++rank) {
    if (rank == world.rank()) {
      first.reset();
      second.reset();
    }
    MPI_Barrier(MPI_COMM_WORLD);
  }
}

TEST_P(Guest, IsDestroyedWithoutWaitingForOtherRanks) {
  auto first = std::make_unique<Job>(sheet, parameters());
  auto second = std::make_unique<Job>(sheet, parameters());
  first->solve();
  second->solve();
  destroyRankByRank(std::move(first), std::move(second));
  EXPECT_EQ(faultOf(sheet, wanted, Job(sheet, parameters()).solve()), "");
}

TEST(GuestOnAllRanks, AFactorThatAllRanksShareIsDestroyedRankByRankToo) {
  // So many multipliers go to MUMPS whole, and are too many for rank 0 to take alone.
  Model model = joined(grid({15, 14}), grid({2600})).withMass();
  for (int held = 15 * 14, end = model.size; held < end; ++held) addSymmetric(model.stiffness, held, model.size++, 1);
  for (int round = 0; round < 2; ++round) {
    auto job = std::make_unique<Job>(model, interval(0, 0.5, "rf-ddes"));
    const Outcome outcome = job->solve();
    EXPECT_EQ(faultOf(model, within(gridSpectrum({15, 14}), 0, 0.5), outcome), "");
    EXPECT_GT(outcome.statistic("Schur Solver Size"), 5000);
    destroyRankByRank(std::move(job), nullptr);
  }
}

struct Cancelled : std::out_of_range {
  Cancelled() : std::out_of_range("cancelled") {}
};

void expectCancelledBy(int rank, Job& job) {
  try {
    job.solver.solve();
    ADD_FAILURE() << "Nothing was thrown.";
  } catch (const std::out_of_range& error) {
    EXPECT_STREQ(error.what(), "cancelled");
    EXPECT_EQ(dynamic_cast<const Cancelled*>(&error) != nullptr, Comm(MPI_COMM_WORLD).rank() == rank);
  }
  EXPECT_FALSE(job.solver.report().converged);
  EXPECT_TRUE(job.solver.eigenvectors().is_null());
}

TEST(Handlers, WhatTheProgressHandlerThrowsAtAnyLineReachesAllRanks) {
  for (const int groups : {1, 2}) {
    Job job(sheet, interval(0, 0.3, "rf-ddes").set("Slices", 2).set("Slice Groups", groups));
    for (int fatal = 0; fatal < 7; ++fatal) {
      job.solver.setProgressHandler([fatal, lines = 0](const std::string& /*line*/) mutable {
        if (lines++ == fatal) throw Cancelled();
      });
      expectCancelledBy(0, job);
    }
    job.solver.setProgressHandler(nullptr);
    EXPECT_EQ(faultOf(sheet, wanted, job.solve()), "");
  }
}

TEST(Handlers, WhatAVectorHandlerThrowsOnOneRankReachesAllRanks) {
  const Comm world(MPI_COMM_WORLD);
  Job job(sheet, interval(0, 0.3).set("Slices", 2));
  for (const auto setHandler : {&Solver::setSliceHandler, &Solver::setBatchHandler}) {
    for (const int fatal : {0, 1}) {
      int calls = 0;
      (job.solver.*setHandler)([&](const std::vector<double>& /*values*/, const MultiVector& /*vectors*/) {
        MPI_Barrier(MPI_COMM_WORLD);
        if (calls++ == fatal && world.rank() == world.size() - 1) throw Cancelled();
      });
      expectCancelledBy(world.size() - 1, job);
      EXPECT_EQ(calls, fatal + 1);
    }
  }
  job.solver.setSliceHandler(nullptr);
  EXPECT_EQ(faultOf(sheet, wanted, job.solve()), "");
}

TEST(Handlers, TheFailedAllocationOfKokkosIsABadAlloc) {
  Job job(sheet, interval(0, 0.3));
  job.solver.setProgressHandler([](const std::string& /*line*/) {
#ifdef __SANITIZE_ADDRESS__  // It would end the process.
    throw std::runtime_error("Kokkos failed to allocate");
#else
    const Kokkos::View<char*, Kokkos::HostSpace> beyondAnyMachine("test", std::size_t{1} << 60U);
#endif
  });
  EXPECT_THROW(job.solver.count(), std::bad_alloc);
}

TEST(Handlers, AfterALongSilenceTheProgressHandlerHearsOfTheRunningPhase) {
  Job job(sheet, interval(0, 0.3));
  std::string heard;
  job.solver.setProgressHandler([&](const std::string& line) {
    if (heard.empty()) std::this_thread::sleep_for(std::chrono::seconds(3));
    heard += line;
  });
  job.solver.count();
  EXPECT_EQ(heard.find("Still in RFDDES::") != std::string::npos, Comm(MPI_COMM_WORLD).rank() == 0) << heard;
}

TEST(Matrices, MayMoveToOtherRanksBetweenSolves) {
  Job job(sheet, interval(0, 0.3));
  job.solve();
  job.solver.setMatrices(tpetraMatrix(sheet.stiffness, sheet.size, MPI_COMM_SELF),
                         tpetraMatrix(sheet.mass, sheet.size, MPI_COMM_SELF));
  EXPECT_EQ(faultOf(sheet, wanted, job.solve()), "");
}

}  // namespace
}  // namespace RFDDES::Test
