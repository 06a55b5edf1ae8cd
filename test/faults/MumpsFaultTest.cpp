// Errors that MUMPS cannot be provoked to on a small matrix. This program stands between the solver and MUMPS.
#include <dlfcn.h>
#include <dmumps_c.h>
#include <gtest/gtest.h>
#include <zmumps_c.h>

#include <algorithm>
#include <new>

#include "amesos2/Mumps.hpp"
#include "common/Harness.hpp"

namespace {

enum MumpsJob { start = -1, finish = -2, analysis = 1, factorisation = 2, solution = 3 };

struct Fault {
  int job = 0;
  int code = 0;
  int times = 0;
} fault;
int livingInstances = 0;
int factorisations = 0;
int analyses = 0;
double complexFlops = 0;  ///< Of this rank, in the last complex factorisation.
int rowsOfComplexLoads = 0;

}  // namespace

extern "C" void zmumps_c(ZMUMPS_STRUC_C* zmumps_par) {
  static const auto real = reinterpret_cast<void (*)(ZMUMPS_STRUC_C*)>(dlsym(RTLD_NEXT, "zmumps_c"));
  const int job = zmumps_par->job;
  real(zmumps_par);
  analyses += job == analysis ? 1 : 0;
  if (job == factorisation) complexFlops = zmumps_par->rinfo[2];
  if (job == solution) rowsOfComplexLoads = zmumps_par->rhs == nullptr ? zmumps_par->nloc_rhs : zmumps_par->n;
  livingInstances += job == start ? 1 : job == finish && zmumps_par->infog[0] == 0 ? -1 : 0;
}

/// A faulty job is done all the same.
extern "C" void dmumps_c(DMUMPS_STRUC_C* dmumps_par) {
  static const auto real = reinterpret_cast<void (*)(DMUMPS_STRUC_C*)>(dlsym(RTLD_NEXT, "dmumps_c"));
  const int job = dmumps_par->job;
  real(dmumps_par);
  livingInstances += job == start ? 1 : job == finish && dmumps_par->infog[0] == 0 ? -1 : 0;
  analyses += job == analysis ? 1 : 0;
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
  const std::vector<int> order = sequence(size);
  mumps.analyse(size, {comm.rank()}, {comm.rank()}, &order);
  EXPECT_TRUE(mumps.factor({4}));
  for (const int code : {-11, -14, -17, -20}) {
    const int before = mumps.retries();
    std::vector<double> loads(5, 8);
    fault = {solution, code, 2};
    mumps.solve({loads.data(), 5, 1, 1});
    EXPECT_EQ(mumps.retries() - before, 2);
    EXPECT_EQ(loads, std::vector<double>(5, 2));
  }
  std::vector<double> loads(1, 8);
  fault = {solution, -14, 1000};
  EXPECT_THROW(mumps.solve({loads.data(), 1, 1, 1}), std::runtime_error);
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

TEST(MumpsInstances, FactorTheTopSeparatorOnAllRanksAndAnalyseItOnceForEachPole) {
  const Comm world(MPI_COMM_WORLD);
  const Model model = grid({18, 19, 20});  // A top separator of up to 200 unknowns would stay on one rank.
  Job job(model, interval(0, 0.3, "rf-ddes").set("Quadrature Nodes", 2).set("Slices", 3).set("Slice Groups", 1));
  analyses = 0;
  const Outcome outcome = job.solve();
  EXPECT_EQ(faultOf(model, within(gridSpectrum({18, 19, 20}), 0, 0.3), outcome), "");
  EXPECT_EQ(outcome.statistic("Complex Factorisations"), 6);
  EXPECT_EQ(analyses, 2);
  EXPECT_GT(world.min(complexFlops), 0.5 * world.max(complexFlops));
  EXPECT_GT(world.min(rowsOfComplexLoads), 0);
  EXPECT_EQ(world.max(rowsOfComplexLoads) < world.sum(rowsOfComplexLoads), world.size() > 1);
}

TEST(MumpsInstances, ServeOneShiftAfterAnother) {
  Job job(heldChain(), interval(0.01, 3).set("Slices", 4).set("Slice Groups", 1));
  analyses = factorisations = 0;
  job.solver.solve();
  const Comm world(MPI_COMM_WORLD);
  EXPECT_GT(world.max(factorisations), 2 * world.max(analyses));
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
