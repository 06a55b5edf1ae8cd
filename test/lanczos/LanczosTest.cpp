#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "accuracy/Accuracy.hpp"
#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "common/Stage.hpp"
#include "counting/Counting.hpp"
#include "lanczos/BlockLanczos.hpp"
#include "lanczos/Density.hpp"
#include "lanczos/ModeSearch.hpp"
#include "lanczos/RayleighRitz.hpp"
#include "support/Work.hpp"

namespace RFDDES::Test {
namespace {

TEST(ModeSearch, FindsEveryPair) {
  const Stage stage(membrane(20, 17, false), 4);
  const std::vector<double> exact = finiteEigenpairs(stage.model).values;
  const Scales& scales = stage.pencil.scales;
  Modes modes{{}, Panels(stage.pencil.rows())};
  Random random(1, stage.pencil.comm.rank());
  Monitor monitor;
  searchModes(stage.shifts, encloseInterval(stage.shifts, 0, (exact[29] + exact[30]) / 2),
              Accuracy().searchGoal(scales, scales.smallestRatio), {}, modes, random, monitor);
  const Dense vectors = stage.gathered(modes.vectors.select(modes.ascending(sequence(modes.size()))));
  std::sort(modes.values.begin(), modes.values.end());
  EXPECT_EQ(faultOf(stage.model, {exact.begin(), exact.begin() + 30}, modes.values, vectors), "");
}

TEST(RayleighRitz, ResolvesSmallValuesBesideLargeOnes) {
  const std::vector<double> spectrum{1, 1 + 1e-6, 1 + 2e-6, 1e12, 2e12};
  const Stage stage(diagonal(spectrum), 2);
  const Dense mixed = Random(3, 0).block(5, 5);
  scale(mixed.columnRange(0, 3).rowRange(3, 2), 1e-7);
  Panels vectors(stage.pencil.rows());
  vectors.append(stage.scattered(mixed));
  const Dense x = stage.gathered(rayleighRitz(stage.pencil, std::move(vectors), 0).vectors.select({0, 1, 2}));
  const std::vector<double> quotients = columnDots(x, times(stage.model.stiffness, x));
  for (int j = 0; j < 3; ++j) EXPECT_NEAR(quotients[j] * stage.input.valueUnit, spectrum[j], 1e-8);
}

TEST(BlockLanczos, StepsInPairsKeepTheVectorsOrthonormalUntilTheSpaceIsFull) {
  const Stage stage(membrane(14, 11, false), 4);
  const std::vector<double> exact = finiteEigenpairs(stage.model).values;
  const double shift = exact[20] + 1e-3 * (exact[21] - exact[20]);
  const auto factor = stage.shifts.factorNear(shift, 1e-9);
  for (const int steps : {6, 7, 30}) {
    const Dense noise = Random(1, stage.pencil.comm.rank()).block(stage.pencil.rows(), 8);
    BlockLanczos<double> lanczos(
        stage.pencil, [&](const View& x) { factor->solve(x); }, {}, noise, 1e-11);
    for (int k = 0; k < steps && lanczos.canGrow(); ++k) lanczos.step();
    RitzPairs ritz = lanczos.ritzPairs();
    EXPECT_NEAR(shift + 1 / ritz.values.front(), exact[20], 1e-12);
    const int size = lanczos.size();
    EXPECT_EQ(size, std::min(8 * steps, stage.model.size));

    fill(ritz.coefficients, 0);
    copy(identity(size), ritz.coefficients);
    const Dense basis = stage.gathered(std::move(lanczos).vectors(ritz, sequence(size)).select(sequence(size)));
    EXPECT_LT(difference(innerProducts(basis, times(stage.model.mass, basis)), identity(size)), 1e-11) << steps;
  }
}

TEST(BlockLanczos, SparesThePanelsThatANewBlockHardlyOverlaps) {
  const Stage stage(membrane(70, 61, false), 4);
  const std::vector<double> exact = membraneSpectrum(70, 61, false);
  const double shift = (exact[100] + exact[101]) / 2;
  const auto factor = stage.shifts.factorNear(shift / stage.input.valueUnit, 1e-9);
  const auto workFor = [&](double overlap) {
    const double before = workDone();
    const auto invert = [&](const View& x) {
      factor->solve(x);
      scale(x, factor->inertia.shift);
    };
    BlockLanczos<double> lanczos(stage.pencil, invert, {},
                                 Random(1, stage.pencil.comm.rank()).block(stage.pencil.rows(), 8), overlap);
    for (int k = 0; k < 40; ++k) lanczos.step();
    const double work = stage.pencil.comm.sum(workDone() - before);
    RitzPairs ritz = lanczos.ritzPairs();
    const int size = lanczos.size();
    fill(ritz.coefficients, 0);
    copy(identity(size), ritz.coefficients);
    const Panels basis = std::move(lanczos).vectors(ritz, sequence(size));
    EXPECT_LT(difference(projected(stage.pencil, massOnly, basis.blocks()), identity(size)), 10 * overlap);
    return work;
  };
  EXPECT_LT(workFor(1e-7), 0.85 * workFor(1e-12));
}

TEST(Density, PlacesAnEigenvalueByItsNumber) {
  const Stage stage(box({24, 22, 21}, 1), 4);
  for (const double count : {30, 120}) {
    const double value = guessValue(stage.shifts, 0, count).value_or(ValueGuess{}).value;
    EXPECT_NEAR(static_cast<double>(stage.shifts.countNear(value, 1e-9).below), count, 0.2 * count);
  }
}

TEST(BlockLanczos, StopsBeforeTheMasslessUnknownsOverflow) {
  // In a tight cluster, each step divides their rounding errors by a tiny length.
  Model cluster{400, {}, {}};
  for (int i = 0; i < cluster.size; i += 2) {
    addSpring(cluster.stiffness, i + 1, i, 1 + 1e-10 * i);
    cluster.stiffness.push_back({i + 1, i + 1, 0.7});
    cluster.mass.push_back({i, i, 1});
  }
  const Stage stage(cluster, 2);
  const auto factor = stage.shifts.factorNear(-1, -0.1);
  Random random(1, stage.pencil.comm.rank());
  BlockLanczos<double> lanczos(
      stage.pencil, [&](const View& x) { factor->solve(x); }, {}, random.block(stage.pencil.rows(), 2));
  while (lanczos.canGrow()) lanczos.step();
  ASSERT_GT(lanczos.size(), 10);
  const RitzPairs ritz = lanczos.ritzPairs();
  const Panels vectors = std::move(lanczos).vectors(ritz, {0});
  EXPECT_TRUE(std::isfinite(largestMagnitude(vectors.blocks()[0].read())));
}

}  // namespace
}  // namespace RFDDES::Test
