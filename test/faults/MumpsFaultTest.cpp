// Errors that MUMPS cannot be provoked to on a small matrix. This program stands between the solver and MUMPS.
#include <dlfcn.h>
#include <dmumps_c.h>
#include <gtest/gtest.h>
#include <zmumps_c.h>

#include <algorithm>
#include <new>

#include "common/Harness.hpp"
#include "factor/Mumps.hpp"

namespace {

enum MumpsJob { start = -1, finish = -2, analysis = 1, factorisation = 2, solution = 3 };

struct Fault {
  int job = 0;
  int code = 0;
  int times = 0;
} fault;
int livingInstances = 0;
int factorisations = 0;

}  // namespace

extern "C" void zmumps_c(ZMUMPS_STRUC_C* zmumps_par) {
  static const auto real = reinterpret_cast<void (*)(ZMUMPS_STRUC_C*)>(dlsym(RTLD_NEXT, "zmumps_c"));
  const int job = zmumps_par->job;
  real(zmumps_par);
  livingInstances += job == start ? 1 : job == finish && zmumps_par->infog[0] == 0 ? -1 : 0;
}

/// A faulty job is done all the same, so a solve overwrites its right-hand sides as a real failure may.
extern "C" void dmumps_c(DMUMPS_STRUC_C* dmumps_par) {
  static const auto real = reinterpret_cast<void (*)(DMUMPS_STRUC_C*)>(dlsym(RTLD_NEXT, "dmumps_c"));
  const int job = dmumps_par->job;
  real(dmumps_par);
  livingInstances += job == start ? 1 : job == finish && dmumps_par->infog[0] == 0 ? -1 : 0;
  factorisations += job == factorisation ? 1 : 0;
  if (job == fault.job && fault.times > 0) {
    --fault.times;
    dmumps_par->infog[0] = fault.code;
  }
}

namespace RFDDES::Test {
namespace {

TEST(MumpsFault, ASolveThatLacksWorkspaceIsRepeatedOnTheSameRightHandSides) {
  const Comm comm(MPI_COMM_WORLD);
  const int size = comm.size();
  Mumps<double> mumps(comm);
  std::vector<int> positions = sequence(size);
  for (int& position : positions) ++position;
  mumps.analyse(size, {comm.rank() + 1}, {comm.rank() + 1}, positions);
  EXPECT_TRUE(mumps.factor({4}));
  for (const int code : {-11, -14, -17, -20}) {
    const int before = mumps.retries();
    std::vector<double> loads(5 * size, 8);
    fault = {solution, code, 2};
    mumps.solve(loads.data(), 5);
    EXPECT_EQ(mumps.retries() - before, 2);
    EXPECT_EQ(loads, std::vector<double>(5 * size, comm.rank() == 0 ? 2 : 8));
  }
  std::vector<double> loads(size, 8);
  fault = {solution, -14, 1000};
  EXPECT_THROW(mumps.solve(loads.data(), 1), std::runtime_error);
  fault = {};
}

/// A chain of 1,200 with all but its first 100 held by multipliers, which are too many for the tree: MUMPS gets it
/// whole.
Model heldChain() {
  Model model = grid({1200}).withMass();
  for (int held = 100; held < 1200; ++held) addSymmetric(model.stiffness, held, model.size++, 1);
  return model;
}

TEST(MumpsFault, ItsFailedAllocationsAreBadAllocOnEveryRank) {
  Job job(heldChain(), interval(0, 0.05));
  for (const Fault& next : {Fault{analysis, -5, 1}, {analysis, -7, 1}, {factorisation, -13, 1}, {solution, -13, 1}}) {
    fault = next;
    EXPECT_THROW(job.solver.solve(), std::bad_alloc) << next.code;
  }
  fault = {};
  EXPECT_EQ(faultOf(heldChain(), within(gridSpectrum({100}), 0, 0.05), job.solve()), "");
}

TEST(MumpsInstances, EndWithTheirSolver) {
  const Comm world(MPI_COMM_WORLD);
  {
    Job job(grid({20, 21}), interval(0, 0.5, "rf-ddes"));
    job.solver.solve();
    EXPECT_TRUE(world.any(livingInstances > 0));
  }
  EXPECT_EQ(livingInstances, 0);
}

TEST(MemoryGuard, RefusesAWholeFactorBeforeComputingIt) {
  Job job(heldChain(), interval(0, 1).set("Memory Limit", 1e-6));
  factorisations = 0;
  EXPECT_THROW(job.solver.count(), TooLargeError);
  EXPECT_THROW(job.solver.solve(), TooLargeError);
  EXPECT_EQ(factorisations, 0);
}

}  // namespace
}  // namespace RFDDES::Test
