// Counts at many shifts, and solves with the shifted matrix.
#include <gtest/gtest.h>

#include <algorithm>

#include "common/Kinds.hpp"
#include "common/Reference.hpp"
#include "kernels/Random.hpp"

namespace RFDDES::Test {
namespace {

const Posed sheet{membrane(15, 12, true)};

Posed asComplex(const Posed& real) {
  return inComplexUnits(real, mapped(sequence(real.model.size), [](int i) { return Complex(1, i % 3 - 1); }));
}

/// Its G has both signs.
Posed sheared() {
  Posed posed{grid({11, 9}), true};
  for (int i = 0; i < 99; ++i) posed.model.mass.push_back({i, i, i % 4 == 0 ? -0.003 : 0.001 * (1 + i % 5)});
  return posed;
}

Posed withSupports(Posed posed) {
  posed.model = posed.model.withMass();
  addSymmetric(posed.model.stiffness, posed.model.size++, 5, 3);
  addSymmetric(posed.model.stiffness, posed.model.size, 40, 1);
  addSymmetric(posed.model.stiffness, posed.model.size++, 70, -2);
  return posed;
}

TEST(CountBelow, GivesTheCountsInTheOrderOfTheShifts) {
  Posed constrained = sheet;
  constrained.auxiliary = {mapped(sequence(sheet.model.size), evenlySpread)};
  for (const Posed& real : {sheet, sheared(), constrained}) {
    const std::vector<double> spectrum = denseSpectrum(real);
    const std::vector<double> shifts{
        (spectrum[50] + spectrum[51]) / 2, infinity,   spectrum[0] - 1, spectrum[7], -infinity,
        (spectrum[3] + spectrum[4]) / 2,   spectrum[7]};
    const std::vector<long long> expected{51, length(spectrum), 0, 7, 0, 4, 7};
    EXPECT_EQ(PosedJob(real, {}).solver.countBelow(shifts), expected);
    EXPECT_EQ(PosedJob(asComplex(real), {}).solver.countBelow(shifts), expected);
  }
}

TEST(CountBelow, TakesOneFactorisationForEachShiftAndKeepsNone) {
  PosedJob job(sheet, {});
  EXPECT_EQ(job.solver.countBelow({0.11, 0.31, 0.71, 0.11}).size(), 4U);
  const Outcome outcome{job.solver.report(), {}};
  EXPECT_EQ(outcome.statistic("Factorisations"), 3);
  EXPECT_EQ(outcome.statistic("Most Factors Alive"), 1);
  EXPECT_EQ(job.solver.countBelow({0}), std::vector<long long>{0});
  EXPECT_TRUE(job.solver.countBelow({}).empty());
  EXPECT_THROW(job.solver.countBelow({std::nan("")}), InputError);
}

/// The relative error of a solve for more loads than a panel has.
double errorOfSolve(PosedJob& job, const Posed& posed, double shift) {
  const Model model = posed.model.withMass();
  const int copies = posed.complex ? 2 : 1;
  const Dense loads = Random(2, 0).block(model.size, 35);
  const Dense matrix = denseOf(model.stiffness, model.size);
  add(-shift, denseOf(model.mass, model.size), matrix);
  const auto inColumns = [&](const View& x) {
    Dense parts(x.rows / copies, copies * x.columns);
    for (int i = 0; i < x.rows; ++i) {
      for (int j = 0; j < x.columns; ++j) parts(i / copies, copies * j + i % copies) = x(i, j);
    }
    return parts;
  };
  const Dense expected = inColumns(denseSolve(matrix, loads));
  return difference(gathered(*job.solver.solveShifted(shift, *job.spread(inColumns(loads)))), expected) /
         largestMagnitude(expected);
}

TEST(SolveShifted, SolvesTheMatrixAsItWasPosed) {
  Posed stiff = sheet;
  for (Entry& e : stiff.model.stiffness) e.value *= 3e7;
  for (Entry& e : stiff.model.mass) e.value *= 7e-3;
  for (const auto& [real, shifts] : {std::pair<Posed, std::vector<double>>{sheet, {-1, 0.37}},
                                     {stiff, {1.3e9}},
                                     {{grid({12, 11})}, {0, 2, 3.5}},
                                     {withSupports(sheet), {0.37}},
                                     {sheared(), {0, 517, -1234}},
                                     {withSupports(sheared()), {0, 517, -1234}}}) {
    for (const Posed& posed : {real, asComplex(real)}) {
      PosedJob job(posed, Parameters().set("Subdomains", 4));
      for (const double shift : shifts) EXPECT_LT(errorOfSolve(job, posed, shift), 1e-10) << shift;
    }
  }
}

TEST(SolveShifted, KeepsItsFactorUntilTheShiftOrTheMatrixChanges) {
  PosedJob job(sheet, {});
  const auto factorisations = [&](const Posed& posed, double shift) {
    job.pose(posed);
    EXPECT_LT(errorOfSolve(job, posed, shift), 1e-10);
    return Outcome{job.solver.report(), {}}.statistic("Factorisations");
  };
  EXPECT_EQ(factorisations(sheet, 0.37), 1);
  EXPECT_EQ(factorisations(sheet, 0.37), 0);
  EXPECT_EQ(factorisations(sheet, 0.41), 1);
  EXPECT_EQ(factorisations({membrane(15, 12, false)}, 0.41), 1);
}

TEST(SolveShifted, RefusesWhatHasNoSolution) {
  PosedJob job(sheet, {});
  const Dense loads = Random(2, 0).block(sheet.model.size + 1, 2);
  EXPECT_THROW(job.solver.solveShifted(0, *job.spread(loads.rowRange(1, sheet.model.size))), InputError);
  EXPECT_THROW(job.solver.solveShifted(0.37, *job.spread(loads)), InputError);

  Posed withUnusedRow = sheet;
  ++withUnusedRow.model.size;
  job.pose(withUnusedRow);
  EXPECT_THROW(job.solver.solveShifted(0.37, *job.spread(loads)), InputError);
  fill(loads.rowRange(sheet.model.size, 1), 0);
  const Dense x = gathered(*job.solver.solveShifted(0.37, *job.spread(loads)));
  const Dense image = times(sheet.model.stiffness, x);
  add(-0.37, times(sheet.model.mass, x), image);
  EXPECT_LT(difference(image, loads), 1e-11);
}

}  // namespace
}  // namespace RFDDES::Test
