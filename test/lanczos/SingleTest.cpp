#include <gtest/gtest.h>

#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "common/Stage.hpp"
#include "kernels/Random.hpp"
#include "lanczos/Promotion.hpp"

namespace RFDDES::Test {
namespace {

constexpr int nx = 61;
constexpr int ny = 47;
constexpr int wanted = 12;

Parameters inPrecision(const char* precision) {
  return Parameters().set("Precision", precision).set("Method", "shift-invert");
}

std::vector<double> lowest(bool free) {
  std::vector<double> spectrum = membraneSpectrum(nx, ny, free);
  spectrum.resize(wanted);
  return spectrum;
}

TEST(SinglePrecision, KeepsEveryPromiseOnHeldAndFreeBodies) {
  for (const bool free : {false, true}) {
    const Model model = membrane(nx, ny, free);
    const Outcome outcome = Job(model, inPrecision("single").set("Convergence Tolerance", 3e-8)).solveSmallest(wanted);
    EXPECT_EQ(faultOf(model, lowest(free), outcome, 3e-8), "") << free;
    EXPECT_GT(outcome.statistic("Single Precision Vectors"), wanted) << free;
    EXPECT_EQ(outcome.statistic("Pairs Left to Lanczos"), 0) << free;
  }
}

TEST(SinglePrecision, CanBeTurnedOff) {
  const Model model = membrane(nx, ny, false);
  const Outcome outcome = Job(model, inPrecision("double")).solveSmallest(wanted);
  EXPECT_EQ(faultOf(model, lowest(false), outcome), "");
  EXPECT_EQ(outcome.statistic("Single Precision Vectors"), 0);
  EXPECT_FALSE(outcome.hasNote("precision"));
}

TEST(SinglePrecision, GivesWayWithANoteWhereItCannotServe) {
  const Model model = membrane(nx, ny, false);
  const Outcome outcome = Job(model, inPrecision("single").set("Convergence Tolerance", 1e-12)).solveSmallest(wanted);
  EXPECT_EQ(faultOf(model, lowest(false), outcome, 1e-12), "");
  EXPECT_EQ(outcome.statistic("Single Precision Vectors"), 0);
  EXPECT_TRUE(outcome.hasNote("in double precision where too many digits are wanted"));
}

TEST(SinglePrecision, HalvesWhatGoesToDisk) {
  const Model model = membrane(nx, ny, false);
  const auto bytesRead = [&](const char* precision) {
    const Parameters parameters = inPrecision(precision).set("Convergence Tolerance", 1e-6);
    const Outcome outcome =
        Job(model, Parameters(parameters).set("Memory Limit", 1.7e-3 / worldSize())).solveSmallest(wanted);
    EXPECT_EQ(faultOf(model, lowest(false), outcome, 1e-6), "") << precision;
    return static_cast<double>(outcome.statistic("Scratch Bytes Read"));
  };
  const double inSingle = bytesRead("single");
  EXPECT_GT(inSingle, 0);
  EXPECT_LT(inSingle, 0.7 * bytesRead("double"));
}

TEST(SinglePrecision, MeasuresThePairsOfRfDdesFromSamples) {
  const Model model = membrane(nx, ny, false);
  const Parameters parameters = inPrecision("single").set("Method", "rf-ddes").set("Recursion", "always");
  const Outcome outcome = Job(model, Parameters(parameters).set("Convergence Tolerance", 1e-5)).solveSmallest(wanted);
  EXPECT_EQ(faultOf(model, lowest(false), outcome, 1e-5), "");
  EXPECT_GE(outcome.statistic("Single Precision Vectors"), wanted);
  EXPECT_EQ(outcome.statistic("Pairs Left to Lanczos"), 0);
}

TEST(RoundedFactor, SolvesAsBeforeButForRoundingInMemoryAndOnDisk) {
  for (const double room : {infinity, 0.0}) {
    const Stage stage(membrane(40, 37, false), 4);
    const auto store = std::make_shared<Store>();
    store->setRoom(room, 0);
    Decomposition split(stage.input, stage.pencil.decomposition.analysis);
    split.store = store;
    const SplitPencil pencil(std::move(split), stage.pencil.scales);
    SplitShiftedFactor factor(pencil, -0.01);
    const Dense exact = Random(1, pencil.comm.rank()).block(pencil.rows(), 8);
    const Dense rounded = clone(exact);
    factor.solve(exact);
    factor.round();
    factor.solve(rounded);
    const double error = pencil.comm.max(difference(rounded, exact)) / pencil.comm.max(largestMagnitude(exact));
    EXPECT_LT(error, 1e-5) << room;
    EXPECT_GT(error, 1e-10) << room;
  }
}

TEST(RoundedFactor, IsHandedOutOnlyIfItIsDefiniteAndMayBeRounded) {
  const Stage stage(membrane(20, 17, false), 4);
  const std::vector<double> exact = finiteEigenpairs(stage.model).values;
  const auto isRounded = [&](double shift, Shifts::Use use) {
    return stage.shifts.factorNear(shift, 1e-9, use)->isRounded;
  };
  EXPECT_FALSE(isRounded(-0.01, Shifts::Use::iteration));
  stage.shifts.rounds = true;
  EXPECT_TRUE(isRounded(-0.02, Shifts::Use::iteration));
  EXPECT_FALSE(isRounded(-0.02, Shifts::Use::solve));
  const double inside = (exact[4] + exact[5]) / 2;
  EXPECT_FALSE(isRounded(inside, Shifts::Use::iteration));
  EXPECT_EQ(stage.shifts.countNear(inside, 1e-9).below, 5);
}

TEST(Promotion, RemovesRoughErrorsAndThoseAlongEachOther) {
  const Stage stage(membrane(20, 17, false), 4);
  const Reference exact = finiteEigenpairs(stage.model);
  constexpr int count = 40;
  const Dense mixing = identity(count);
  add(1e-6, Random(1, 0).block(count, count), mixing);
  const Dense rough = stage.scattered(product(exact.vectors.columnRange(0, count), mixing));
  PanelsOf<float> vectors(rough.rows);
  vectors.append(as<float>(rough.columnRange(0, panelWidth)));
  vectors.append(as<float>(rough.columnRange(panelWidth, count - panelWidth)));
  stage.shifts.rounds = true;
  const Shifts::Factor factor = stage.shifts.factorNear(-0.03 * exact.values[count], -1e-9, Shifts::Use::iteration);
  const std::vector<double> values(exact.values.begin(), exact.values.begin() + count);
  const Modes modes = promoted(stage.pencil, *factor, values, std::move(vectors));
  EXPECT_EQ(faultOf(stage.model, values, modes.values, stage.gathered(modes.vectors.select(sequence(count)))), "");
}

}  // namespace
}  // namespace RFDDES::Test
