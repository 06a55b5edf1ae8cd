#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "common/Kinds.hpp"

namespace RFDDES::Test {
namespace {

/// A pinned column by finite differences: K is the square of G, so the load factors are the eigenvalues of G.
Posed column(int size) {
  return {{size, pinnedBeam(size).stiffness, grid({size}).stiffness}, true};
}

/// G has a zero diagonal, both signs, and a null space.
Posed sheared() {
  Posed posed{grid({13, 11}), true};
  for (int i = 14; i < 100; ++i) addSymmetric(posed.model.mass, i, i - 14, 1 + i % 3);
  return posed;
}

std::string refusal(const Posed& posed, const std::function<void(Solver&)>& request) {
  try {
    PosedJob job(posed, {});
    request(job.solver);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no refusal";
}

TEST(Buckling, EveryMethodFindsBothSignsAndNoInfiniteFactor) {
  const Posed posed = sheared();
  const std::vector<double> loads = denseSpectrum(posed);
  for (const char* method : {"auto", "rf-ddes", "rf-krylov", "amls"}) {
    PosedJob job(posed, interval(-0.4, 0.7, method));
    const Outcome outcome = job.solve();
    EXPECT_EQ(faultOf(posed, within(loads, -0.4, 0.7), outcome), "") << method;
    EXPECT_EQ(outcome.report.method, method == std::string("auto") ? "shift-invert" : method);
  }
  PosedJob all(posed, interval(-infinity, infinity));
  EXPECT_EQ(faultOf(posed, loads, all.solve()), "");
  EXPECT_EQ(all.solver.count(), length(loads));
}

TEST(Buckling, SlicesAreHandedOverFromTheMostNegativeFactorUp) {
  const Posed posed = sheared();
  PosedJob job(posed, interval(-1, 1).set("Slices", 4));
  std::vector<double> handed;
  job.solver.setSliceHandler([&](const std::vector<double>& values, const MultiVector& /*vectors*/) {
    handed.insert(handed.end(), values.begin(), values.end());
  });
  EXPECT_TRUE(job.solver.solve().converged);
  EXPECT_EQ(handed.size(), within(denseSpectrum(posed), -1, 1).size());
  EXPECT_TRUE(std::is_sorted(handed.begin(), handed.end()));
}

TEST(Buckling, ASlenderColumnIsRightToTheRoundingOfItsStiffness) {
  constexpr int size = 1000;
  const Report report = PosedJob(column(size), {}).solveSmallest(10).report;
  ASSERT_TRUE(report.converged) << report.reason;
  const std::vector<double> exact = gridSpectrum({size});
  ASSERT_EQ(report.eigenvalues.size(), 10U);
  // The rows of |K| sum to 16, and x' K x is the square of the load factor.
  for (int k = 0; k < 10; ++k)
    EXPECT_NEAR(report.eigenvalues[k] / exact[k], 1, 1e-9 + 160 * epsilon / square(exact[k]));
}

TEST(Buckling, TheFirstFactorIsNotLostBesideFarSmallerNegativeOnes) {
  Posed posed = column(60);
  Posed reversed = posed;
  for (Entry& entry : reversed.model.mass) entry.value *= -1e7;
  posed.model = joined(posed.model, reversed.model);
  const std::vector<double> exact = gridSpectrum({60});
  EXPECT_EQ(faultOf(posed, {exact[0], exact[1]}, PosedJob(posed, {}).solveSmallest(2)), "");
}

/// G is singular off the axes, so K - lambda G is singular to rounding from about 1e14 on.
Posed withFactors(double first, double second) {
  Posed posed{diagonal({1, 1, 1, 1}), true};
  posed.model.mass = {{2, 2, 1 / first}, {3, 3, 1 / second}};
  addSpring(posed.model.mass, 0, 1, 1);
  return posed;
}

TEST(Buckling, ASingularGHidesNoFactorThatCanBeCounted) {
  // The small factor sets where the search for the end of the spectrum starts.
  for (const double small : {0.1, 0.01, 0.001}) {
    for (const double large : {1e11, -1e12, 1e13}) {
      EXPECT_EQ(PosedJob(withFactors(small, large), interval(-infinity, infinity)).solver.count(), 3) << large;
    }
    const Posed posed = withFactors(small, 1e12);
    EXPECT_EQ(faultOf(posed, {small, 0.5, 1e12}, PosedJob(posed, {}).solveSmallest(3)), "");
  }
}

TEST(Buckling, AFactorTooNearInfinityToCountGetsANote) {
  PosedJob job(withFactors(2, 1e17), interval(0, infinity));
  const Outcome outcome = job.solve();
  EXPECT_EQ(outcome.report.certifiedCount, 2);
  EXPECT_TRUE(outcome.hasNote("too near infinity"));
  job.solver.setParameters(interval(0, 10));
  EXPECT_FALSE(job.solve().hasNote("too near infinity"));
  EXPECT_FALSE(PosedJob(column(20), interval(-infinity, infinity)).solve().hasNote("too near infinity"));
}

TEST(Buckling, AnEndOrATargetMayLieWhereCountsEnd) {
  const Posed posed = withFactors(2, 3);
  PosedJob job(posed, {});
  for (int step = 0; step < 20; ++step) {
    const double far = 1e13 * std::pow(1.3, step);
    job.solver.setParameters(interval(-far, far));
    EXPECT_EQ(job.solver.count(), 3) << far;
    const Report report = job.solver.solveNearest(far, 1);
    ASSERT_EQ(report.eigenvalues.size(), 1U) << far;
    EXPECT_NEAR(report.eigenvalues[0], 3, 3e-9) << far;
  }
}

TEST(Buckling, RefusalsNameTheCause) {
  const auto lowest = [](Solver& solver) { solver.solveSmallest(1); };
  const auto refuses = [&](const Posed& posed, const std::string& words) {
    const std::string message = refusal(posed, lowest);
    EXPECT_NE(message.find(words), std::string::npos) << message;
  };
  refuses({membrane(9, 8, true), true}, "K is not positive definite: it is singular");
  refuses({diagonal({1, 0, 2}).withMass(), true}, "K is not positive definite: its diagonal entry in row 2 is 0");
  refuses({grid({9}), true}, "needs a second matrix");
  Posed tension = column(30);
  for (Entry& entry : tension.model.mass) entry.value = -entry.value;
  refuses(tension, "there are only 0");
  tension.model.mass.push_back({0, 1, 1});
  refuses(tension, "G is not symmetric: entry (1, 2) is 2 but entry (2, 1) is 1");
  const auto largest = [](Solver& solver) {
    solver.setParameters(Parameters().set("Which", "LM"));
    solver.solveWhich(1);
  };
  EXPECT_NE(refusal(column(30), largest).find("largest load factors"), std::string::npos);
}

}  // namespace
}  // namespace RFDDES::Test
