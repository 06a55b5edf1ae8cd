// Compares random problems with dense LAPACK. RFDDES_CASES sets how many, RFDDES_FIRST_CASE the first seed, and
// RFDDES_VERBOSITY what the solver prints. Half of the solvers have a history; RFDDES_HISTORY = 0 or 1 makes it none or
// all. A third have a memory limit, and RFDDES_LIMIT does the same for that.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <iostream>

#include "amesos2/SchurSolver.hpp"
#include "property/Verdict.hpp"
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
  long long started = 0;
  long long onDisk = 0;
  long long inSingle = 0;
};

void check(int seed, const Comm& comm, Tally& tally) {
  RandomProblem problem = randomProblem(seed, anyKind, schurSolverNames());
  problem.parameters.set("Verbosity", fromEnvironment("RFDDES_VERBOSITY", 0));
  const bool hasHistory = fromEnvironment("RFDDES_HISTORY", seed / 2 % 2) != 0;
  if (fromEnvironment("RFDDES_LIMIT", seed / 4 % 3 == 0 ? 1 : 0) != 0) {
    const double limit = 1e-6 * std::pow(3e3, evenlySpread(seed));
    problem.parameters.set("Memory Limit", limit);
    problem.description += text("; ", limit, " GiB");
  }
  if (fromEnvironment("RFDDES_SINGLE", seed / 12 % 2) != 0) {
    problem.parameters.set("Precision", "single");
    problem.description += "; single";
  }
  const Verdict verdict = verdictOn(problem, comm.raw(), hasHistory ? std::optional(seed) : std::nullopt);
  if (comm.rank() > 0) return;
  tally.multilevel += verdict.multilevel ? 1 : 0;
  tally.started += verdict.started ? 1 : 0;
  tally.onDisk += verdict.usedDisk ? 1 : 0;
  tally.inSingle += verdict.usedSingle ? 1 : 0;
  if (verdict.fault.empty()) return;
  ++(verdict.unconverged ? tally.unconverged : tally.wrong);
  std::cout << "Case " << seed << " on " << comm.size() << " ranks: " << verdict.fault << "\n  " << problem.description
            << (hasHistory ? "; with a history" : "") << std::endl;
}

/// The problem of a seed, whose description must still show the features that it was pinned for.
RandomProblem pinned(int seed, bool kinds, const std::vector<std::string>& features) {
  RandomProblem problem = randomProblem(seed, kinds, schurSolverNames());
  for (const std::string& feature : features) {
    EXPECT_NE(problem.description.find(feature), std::string::npos) << feature << " is not in " << problem.description;
  }
  return problem;
}

/// Each rank solves the problem by itself.
std::string faultAlone(const RandomProblem& problem) {
  const Comm world(MPI_COMM_WORLD);
  return verdictOn(problem, world.split(world.rank()).raw()).fault;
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
      if (seed % groups == world.rank() / groupSize) check(seed, group, tally);
    }
  }
  tally = {world.total(tally.wrong),   world.total(tally.unconverged), world.total(tally.multilevel),
           world.total(tally.started), world.total(tally.onDisk),      world.total(tally.inSingle)};
  if (world.rank() == 0) {
    std::cout << cases << " cases: " << tally.wrong << " wrong or refused, " << tally.unconverged << " unconverged; "
              << tally.multilevel << " took the multilevel path, " << tally.started << " had a useful start, "
              << tally.onDisk << " used the disk, and " << tally.inSingle << " single precision\n";
  }
  EXPECT_EQ(tally.wrong, 0);
  EXPECT_LE(tally.unconverged, cases / 2000);
}

TEST(Property, TightClustersWithASingularMassKeepThePromise) {
  // The couplings in these clusters have one sign, so a check that adds them in quadrature passes values that are off.
  EXPECT_EQ(faultAlone(pinned(333140, plainOnly, {"graph 4 of 49 equal; mass 4; 4 copies, spread 3.7", "56 by LM"})),
            "");
  EXPECT_EQ(
      faultAlone(pinned(340624, plainOnly, {"graph 4 of 35 equal; mass 4; 7 copies, spread 1.1", "pairs 0 to 119"})),
      "");
}

TEST(Property, AnEigenvalueOnAnEndpointShowsAmongManyMasslessVectors) {
  EXPECT_EQ(
      faultAlone(pinned(7004231, plainOnly, {"104 clustered at 0; mass 4; shifted by 0.75", "in [-0.75, 1e+22]"})), "");
}

TEST(Property, ACountMayReachFarIntoANullSpaceThatRoundingHasSpread) {
  RandomProblem problem = pinned(8002186, plainOnly, {"190 clustered at 0; mass 1; 12 digits; 40 by SM"});
  EXPECT_EQ(faultAlone(problem), "");
  problem.parameters.set("Which", "SR");
  problem.answers = {{problem.answers[0].values, {0, 0}, {40, 40}}};
  EXPECT_EQ(faultAlone(problem), "");
}

TEST(Property, ATargetMayLieWhereCountsFailByChance) {
  EXPECT_EQ(faultAlone(pinned(8009569, anyKind, {"graph 3 of 191; geometric stiffness 2", "11 by SM; target -2.3"})),
            "");
}

TEST(Property, PairsAreNotMeasuredFromAShiftOnAnEigenvalue) {
  EXPECT_EQ(faultAlone(pinned(8017545, anyKind, {"190 clustered at 0; mass 1; 13 digits; multipliers; 51 by SM"})), "");
}

TEST(Property, SlicesThatDoNotStandBeingJoinedAreSolvedAgain) {
  EXPECT_EQ(faultAlone(pinned(8005932, anyKind, {"geometric stiffness 3", "3 auxiliary vectors", "pairs 0 to 62"})),
            "");
  EXPECT_EQ(faultAlone(pinned(8014273, anyKind, {"8 digits; 5 copies", "amls, 6 subdomains, 3 slices"})), "");
  EXPECT_EQ(faultAlone(pinned(9000184, anyKind, {"196 clustered at 0.25", "pairs 0 to 150", "complex"})), "");
}

TEST(Property, TheSmallestMagnitudesAreInTheMiddleOfARoundedNullSpace) {
  EXPECT_EQ(faultAlone(pinned(10018043, anyKind, {"81 clustered at 0; mass 1; 14 digits; 8 by SM; target 0;"})), "");
}

TEST(Property, ASearchMayStartFromSomeHalvesOfComplexPairs) {
  EXPECT_EQ(faultAlone(pinned(12013000, anyKind, {"185 clustered at 0; mass 2; 8 digits", "complex; rf-ddes"})), "");
}

TEST(Property, ALanczosBlockMayCollapseToSubnormalNumbers) {
  EXPECT_EQ(faultAlone(pinned(3000886, plainOnly, {"graded 2 to 4^-31; 13 digits; 7 copies", "pairs 0 to 518"})), "");
  EXPECT_EQ(faultAlone(pinned(3002471, plainOnly, {"graded 0 to 4^-49; multipliers; 2 copies", "29 by LR", "amls"})),
            "");
}

TEST(Property, ALoadFactorThatAConstraintLeavesNearInfinityGetsANote) {
  const RandomProblem problem = pinned(8018167, anyKind, {"geometric stiffness 3", "4 auxiliary vectors", "in [-inf,"});
  EXPECT_TRUE(problem.answers.back().endsEarly);
  EXPECT_EQ(faultAlone(problem), "");
}

TEST(Property, RoundingGivesNoLoadFactorToACommonNullVector) {
  EXPECT_EQ(faultAlone(pinned(14001347, anyKind, {"geometric stiffness 2", "8 digits; 1 null vectors"})), "");
}

TEST(Property, PenaltiesInAStiffnessSetNoScaleForOtherRows) {
  EXPECT_EQ(
      faultAlone(pinned(14002699, anyKind, {"geometric stiffness 0", "8 auxiliary vectors", "penalties of 1e+31"})),
      "");
  EXPECT_EQ(faultAlone(pinned(14003596, anyKind, {"geometric stiffness 2", "penalties of 1e+30", "amls"})), "");
}

TEST(Property, RoundingInAConstraintHidesNoNullVector) {
  EXPECT_EQ(faultAlone(pinned(14003527, anyKind,
                              {"geometric stiffness 1 on 0.002", "1 auxiliary vectors", "43 null vectors"})),
            "");
  EXPECT_EQ(faultAlone(pinned(14008089, anyKind,
                              {"geometric stiffness 1", "10 digits; 4 auxiliary vectors", "4 null vectors"})),
            "");
}

TEST(Property, ASmallPivotAloneHoldsNoRow) {
  EXPECT_EQ(faultAlone(pinned(15001822, anyKind, {"graph 3 of 3; mass 4", "25 null vectors of 1 kinds"})), "");
  EXPECT_EQ(faultAlone(pinned(16011966, anyKind, {"geometric stiffness 2", "9 digits; penalties of 1e+22; 41 null"})),
            "");
  EXPECT_EQ(faultAlone(pinned(16004847, anyKind, {"geometric stiffness 3", "7 digits; penalties of 1e+22; 45 null"})),
            "");
}

TEST(Property, AComplexVectorKeepsItsValueInAClusterOfUnequalRoundingLevels) {
  EXPECT_EQ(faultAlone(pinned(18001826, anyKind, {"graph 4 of 44 equal; mass 4; 14 links", "complex"})), "");
}

TEST(Property, LargeReactionsHideNoResidual) {
  EXPECT_EQ(faultAlone(pinned(16003331, anyKind, {"geometric stiffness 0", "multipliers; 49 by SM"})), "");
}

TEST(Property, AnEndIsBoundedWhereEvenPivotingIsInaccurate) {
  EXPECT_EQ(
      faultAlone(pinned(16006081, anyKind, {"graph 4 of 74 equal free", "in [1.33333, 98.3118] with close ends"})), "");
}

TEST(Property, ACountNearInfinityDoesNotMoveAcrossZero) {
  EXPECT_EQ(faultAlone(pinned(14016870, anyKind, {"geometric stiffness 2", "12 digits; multipliers; pairs 0 to 87"})),
            "");
}

TEST(Property, AnInaccurateEliminationTakesInNoMoreThanItsErrors) {
  EXPECT_EQ(faultAlone(pinned(14002445, anyKind, {"geometric stiffness 3", "7 digits; pairs 0 to 0"})), "");
}

TEST(Property, AClusterAtAnEndShowsAmongVectorsWithoutMass) {
  EXPECT_EQ(faultAlone(pinned(10019946, anyKind, {"mass 4; penalties of 1e+36; 20 copies", "in [2.77842, 1e+36]"})),
            "");
}

TEST(Property, HeldRowsSplitNoComplexEigenvalue) {
  EXPECT_EQ(faultAlone(pinned(12003756, anyKind, {"10 digits", "46 null vectors", "36 by SR", "complex"})), "");
}

TEST(Property, ASearchGoesOnWhereCountsSucceedOnlyByChance) {
  EXPECT_EQ(faultAlone(pinned(19013695, anyKind, {"geometric stiffness 2", "13 digits; multipliers; 34 by SR"})), "");
  EXPECT_EQ(faultAlone(pinned(19015806, anyKind, {"geometric stiffness 3", "13 digits; multipliers; 49 by SM"})), "");
}

// The values of this null space are all within the doubt of the reference, so the verdict would pass any of them.
TEST(Property, ATargetInsideARoundedNullSpaceGetsTheNearestValues) {
  const RandomProblem problem = pinned(12016224, anyKind, {"170 clustered at 0", "14 digits; 40 by SM; target 0;"});
  EXPECT_EQ(faultAlone(problem), "");
  const double radius = std::abs(byPreference(problem.answers[0].values, "SM")[problem.count - 1]);
  for (const double value : PosedJob(problem, problem.parameters).solveWhich(problem.count).report.eigenvalues) {
    EXPECT_LT(std::abs(value), 1.1 * radius);
  }
}

}  // namespace
}  // namespace RFDDES::Test
