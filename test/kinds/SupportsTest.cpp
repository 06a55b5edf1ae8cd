// Buckling with supports in each of the forms that codes export, on a column of cubic elements.
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "common/Kinds.hpp"

namespace RFDDES::Test {
namespace {

enum class Support { zeroRows, penalties, multipliers, redundantMultipliers };

/// Of unit length and stiffness, and pinned. Its load factors are the squares of the multiples of pi.
Posed column(int elements, Support support) {
  const double h = 1.0 / elements;
  constexpr std::array<double, 16> bending{12, 6, -12, 6, 6, 4, -6, 2, -12, -6, 12, -6, 6, 2, -6, 4};
  constexpr std::array<double, 16> geometric{36, 3, -36, 3, 3, 4, -3, -1, -36, -3, 36, -3, 3, -1, -3, 4};
  Posed posed{{2 * elements + 2, {}, {}}, true};
  Model& model = posed.model;
  const auto isLeftOut = [&](int i) { return support == Support::zeroRows && i % (2 * elements) == 0; };
  for (int first = 0; first < 2 * elements; first += 2) {
    for (int k = 0; k < 16; ++k) {
      const int i = first + k / 4;
      const int j = first + k % 4;
      if (isLeftOut(i) || isLeftOut(j)) continue;
      const double lengths = std::pow(h, i % 2 + j % 2);
      model.stiffness.push_back({i, j, bending.at(k) * lengths / std::pow(h, 3)});
      model.mass.push_back({i, j, geometric.at(k) * lengths / (30 * h)});
    }
  }
  for (const int end : {0, 2 * elements}) {
    if (support == Support::penalties) model.stiffness.push_back({end, end, 1e30});
    if (support >= Support::multipliers) addSymmetric(model.stiffness, model.size++, end, 1);
  }
  if (support == Support::redundantMultipliers) addSymmetric(model.stiffness, model.size++, 0, -3);
  return posed;
}

/// Elements of length h are too stiff by (k pi h)^4 / 720, and the rows of |K| sum to 48 / h^3.
void expectEuler(const Report& report, int elements, int first, int count) {
  ASSERT_TRUE(report.converged) << report.reason;
  ASSERT_EQ(length(report.eigenvalues), count);
  for (int k = 0; k < count; ++k) {
    const double waves = (first + k) * M_PI;
    const double fourth = std::pow(waves / elements, 4);
    EXPECT_NEAR(report.eigenvalues[k] / square(waves), 1, 1e-9 + fourth / 700 + 480 * epsilon / fourth) << k;
  }
}

TEST(Supports, EveryFormGivesTheSameFactorsAndVectorsThatSolveTheGivenPencil) {
  const std::vector<double> loads = PosedJob(column(40, Support::penalties), {}).solveSmallest(5).report.eigenvalues;
  for (const auto& [support, held] : {std::pair{Support::zeroRows, 2},
                                      {Support::penalties, 0},
                                      {Support::multipliers, 0},
                                      {Support::redundantMultipliers, 1}}) {
    const Posed real = column(40, support);
    for (const Posed& posed : {real, inComplexUnits(real, std::vector(real.model.size, Complex(1, 1)))}) {
      PosedJob job(posed, interval(0, 300));
      const Outcome outcome = job.solve();
      expectEuler(outcome.report, 40, 1, 5);
      EXPECT_EQ(faultOf(posed, loads, outcome), "");
      EXPECT_EQ(outcome.statistic("Common Null Vectors"), held);
      EXPECT_EQ(job.solver.count(), 5);
      EXPECT_FALSE(outcome.hasNote("need pivoting"));
    }
  }
}

TEST(Supports, FiveThousandElementsAreNotTooSlender) {
  for (const Support support : {Support::zeroRows, Support::multipliers}) {
    PosedJob job(column(5000, support), {});
    for (const int count : {2, 10, 30}) expectEuler(job.solveSmallest(count).report, 5000, 1, count);
  }
}

TEST(Supports, TheFirstModesOfASlenderColumnMayBeAuxiliaryVectors) {
  for (const Support support : {Support::zeroRows, Support::multipliers}) {
    Posed posed = column(750, support);
    const Dense modes = transposed(PosedJob(posed, {}).solveSmallest(2).vectors);
    for (int j = 0; j < 2; ++j) posed.auxiliary.emplace_back(modes.row(j), modes.row(j) + modes.columns);
    expectEuler(PosedJob(posed, {}).solveSmallest(3).report, 750, 3, 3);
  }
}

TEST(Supports, TooFewAreRefused) {
  Posed posed = column(20, Support::multipliers);
  posed.model.stiffness.resize(posed.model.stiffness.size() - 2);
  EXPECT_THROW(PosedJob(posed, {}).solveSmallest(1), InputError);
}

}  // namespace
}  // namespace RFDDES::Test
