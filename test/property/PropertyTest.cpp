// Compares random problems with dense LAPACK. RFDDES_CASES sets how many, RFDDES_FIRST_CASE the first seed, and
// RFDDES_VERBOSITY what the solver prints.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "property/RandomPencil.hpp"
#include "support/Comm.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

int fromEnvironment(const char* name, int otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::stoi(value) : otherwise;
}

constexpr bool anyKind = true;
constexpr bool plainOnly = false;

struct Tally {
  long long wrong = 0;
  long long unconverged = 0;
  long long multilevel = 0;
};

bool tookSamples(const Report& report) {
  return std::any_of(report.statistics.begin(), report.statistics.end(),
                     [](const auto& entry) { return entry.first == "Samples"; });
}

void check(int seed, const Comm& comm, Tally& tally, bool kinds) {
  RandomProblem problem = randomProblem(seed, kinds);
  problem.parameters.set("Verbosity", fromEnvironment("RFDDES_VERBOSITY", 0));
  std::string fault;
  bool unconverged = false;
  try {
    PosedJob run(problem, problem.parameters, comm.raw(), problem.repeatsAuxiliary);
    const Outcome outcome = problem.count > 0 ? run.solveWhich(problem.count) : run.solve();
    fault = faultOf(problem, problem.expected, outcome, problem.parameters.get("Convergence Tolerance", 1e-8));
    if (const long long held = outcome.statistic("Common Null Vectors"); fault.empty() && held != problem.nullVectors) {
      fault = text(held, " common null vectors instead of ", problem.nullVectors);
    }
    unconverged = !outcome.report.converged;
    if (comm.rank() == 0 && tookSamples(outcome.report)) ++tally.multilevel;
  } catch (const std::exception& error) {
    fault = error.what();
  }
  if (fault.empty() || comm.rank() > 0) return;
  ++(unconverged ? tally.unconverged : tally.wrong);
  std::cout << "Case " << seed << " on " << comm.size() << " ranks: " << fault << "\n  " << problem.description
            << std::endl;
}

/// Each rank solves all these problems by itself.
long long faultsAlone(const std::vector<int>& seeds, bool kinds) {
  const Comm world(MPI_COMM_WORLD);
  const Comm alone = world.split(world.rank());
  Tally tally;
  for (const int seed : seeds) check(seed, alone, tally, kinds);
  return tally.wrong + tally.unconverged;
}

TEST(Property, NoWrongAnswerIsCalledConverged) {
  const Comm world(MPI_COMM_WORLD);
  const int cases = fromEnvironment("RFDDES_CASES", 60);
  const int first = fromEnvironment("RFDDES_FIRST_CASE", 1000 * world.size());
  // Equal shares of the cases run on groups of 1, 2, ... ranks.
  Tally tally;
  for (int groupSize = 1; groupSize <= world.size(); ++groupSize) {
    const int groups = (world.size() + groupSize - 1) / groupSize;
    const Comm group = world.split(world.rank() / groupSize);
    const int end = first + cases * groupSize / world.size();
    for (int seed = first + cases * (groupSize - 1) / world.size(); seed < end; ++seed) {
      if (seed % groups == world.rank() / groupSize) check(seed, group, tally, anyKind);
    }
  }
  tally = {world.total(tally.wrong), world.total(tally.unconverged), world.total(tally.multilevel)};
  if (world.rank() == 0) {
    std::cout << cases << " cases: " << tally.wrong << " wrong or refused, " << tally.unconverged << " unconverged; "
              << tally.multilevel << " took the multilevel path\n";
  }
  EXPECT_EQ(tally.wrong, 0);
  EXPECT_LE(tally.unconverged, cases / 2000);
}

TEST(Property, TightClustersWithASingularMassKeepThePromise) {
  // The couplings in these clusters have one sign, so a check that adds them in quadrature passes values that are off.
  EXPECT_EQ(faultsAlone({333140, 340624}, plainOnly), 0);
  EXPECT_EQ(randomProblem(333140, plainOnly).description.rfind("graph 4 of 49 equal; mass 4; 4 copies", 0), 0U);
  EXPECT_EQ(randomProblem(340624, plainOnly).description.rfind("graph 4 of 35 equal; mass 4; 7 copies", 0), 0U);
}

TEST(Property, AnEigenvalueOnAnEndpointShowsAmongManyMasslessVectors) {
  EXPECT_EQ(faultsAlone({7004231}, plainOnly), 0);
}

TEST(Property, ACountMayReachFarIntoANullSpaceThatRoundingHasSpread) {
  EXPECT_EQ(faultsAlone({8002186}, plainOnly), 0);
}

TEST(Property, ATargetMayLieWhereCountsFailByChance) {
  EXPECT_EQ(faultsAlone({8009569}, anyKind), 0);
}

TEST(Property, PairsAreNotMeasuredFromAShiftOnAnEigenvalue) {
  EXPECT_EQ(faultsAlone({8017545}, anyKind), 0);
}

TEST(Property, SlicesThatDoNotStandBeingJoinedAreSolvedAgain) {
  EXPECT_EQ(faultsAlone({8005932, 8014273, 9000184}, anyKind), 0);
}

TEST(Property, TheSmallestMagnitudesAreInTheMiddleOfARoundedNullSpace) {
  EXPECT_EQ(faultsAlone({10018043}, anyKind), 0);
}

TEST(Property, ASearchMayStartFromSomeHalvesOfComplexPairs) {
  EXPECT_EQ(faultsAlone({12013000}, anyKind), 0);
}

TEST(Property, ALanczosBlockMayCollapseToSubnormalNumbers) {
  EXPECT_EQ(faultsAlone({3000886, 3002471}, plainOnly), 0);
}

}  // namespace
}  // namespace RFDDES::Test
