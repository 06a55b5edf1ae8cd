// Pencils on which eigensolvers lose or invent eigenvalues, at sizes where the subdomains do real work.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "kernels/Random.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

using Values = std::vector<double>;

Values merged(Values a, const Values& b) {
  a.insert(a.end(), b.begin(), b.end());
  std::sort(a.begin(), a.end());
  return a;
}

Values scaled(Values values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

class Hard : public testing::TestWithParam<std::string> {
 protected:
  static void expectSolved(const Model& model, const Values& spectrum, double lower, double upper) {
    const int subdomains = GetParam() == "auto" ? 0 : 6;
    EXPECT_EQ(faultOfSolving(model, spectrum, interval(lower, upper, GetParam()).set("Subdomains", subdomains)), "")
        << "in [" << lower << ", " << upper << "]";
    EXPECT_EQ(Job(model, interval(lower, upper)).solver.count(), length(within(spectrum, lower, upper)));
  }
  static void expectSmallest(const Model& model, const Values& spectrum, int count) {
    Job run(model, Parameters().set("Method", GetParam()));
    EXPECT_EQ(faultOf(model, {spectrum.begin(), spectrum.begin() + count}, run.solveSmallest(count)), "") << count;
  }
};
INSTANTIATE_TEST_SUITE_P(Methods, Hard, testing::Values("auto", "rf-ddes"));

TEST_P(Hard, MultiplicityBeyondAnyBlockSize) {
  const Values spectrum = gridSpectrum({44, 44});
  expectSolved(grid({44, 44}), spectrum, 3.97, 4.03);
  expectSolved(grid({44, 44}), spectrum, 4, 4);
  expectSolved(joined(grid({20, 21}), diagonal(Values(200, 1))), merged(gridSpectrum({20, 21}), Values(200, 1)), 0.9,
               1.1);
}

TEST_P(Hard, TightClusters) {
  Model model{0, {}, {}};
  Values spectrum;
  for (int copy = 0; copy < 40; ++copy) {
    Model chain = grid({25});
    for (Entry& entry : chain.stiffness) entry.value *= 1 + 3e-9 * copy;
    model = joined(model, chain);
    spectrum = merged(spectrum, scaled(gridSpectrum({25}), 1 + 3e-9 * copy));
  }
  expectSolved(model, spectrum, 0, 0.1);
  expectSolved(model, spectrum, 0, (spectrum[59] + spectrum[60]) / 2);
  expectSmallest(model, spectrum, 50);
}

TEST_P(Hard, EigenvectorsThatVanishOnTheInterface) {
  // Two equal leaves on a node swing against each other and move nothing else.
  Model model = grid({20, 15});
  for (int node = 0; node < 300; node += 7) {
    for (int leaf = 0; leaf < 2; ++leaf) addSpring(model.stiffness, node, model.size++, 0.2 + 1e-3 * node);
  }
  expectSolved(model, finiteEigenpairs(model).values, 0.1013, 0.6013);
}

TEST_P(Hard, EndpointsOnEigenvaluesAndRigidModes) {
  const Values spectrum = membraneSpectrum(30, 27, true);
  const Model twoBodies = joined(membrane(30, 27, true), membrane(30, 27, true));
  expectSolved(twoBodies, merged(spectrum, spectrum), 0, spectrum[20]);
  expectSolved(twoBodies, merged(spectrum, spectrum), spectrum[7], spectrum[30]);
  expectSolved(twoBodies, merged(spectrum, spectrum), -1, 0);
  expectSmallest(twoBodies, merged(spectrum, spectrum), 1);
}

TEST_P(Hard, AShiftOnAnEigenvalueOfThePencilOrOfASubdomain) {
  const Values spectrum = gridSpectrum({30, 30});
  for (const double shift : {4.0, spectrum[440]}) {
    EXPECT_EQ(faultOfSolving(grid({30, 30}), spectrum, interval(3.8, 4.1, GetParam()).set("Shift", shift)), "");
  }
}

TEST_P(Hard, IndefiniteStiffness) {
  Model model = grid({30, 29});
  Values spectrum = gridSpectrum({30, 29});
  for (int i = 0; i < model.size; ++i) model.stiffness.push_back({i, i, -4});
  for (double& value : spectrum) value -= 4;
  expectSolved(model, spectrum, -0.21, 0.2);
  expectSolved(model, spectrum, -infinity, -3.5);
  expectSmallest(model, spectrum, 20);
}

TEST_P(Hard, SemidefiniteMass) {
  Model lumped = grid({20, 19});
  Model lowRank = lumped;
  for (int i = 0; i < lumped.size; ++i) lumped.mass.push_back({i, i, i % 3 == 0 ? 2 : i % 3 == 1 ? 0 : 1e-320});
  for (int i = 0; i + 1 < lowRank.size; i += 2) addSpring(lowRank.mass, i, i + 1, 1);
  for (const Model& model : {lumped, lowRank}) {
    const Values spectrum = finiteEigenpairs(model).values;
    expectSolved(model, spectrum, 0, (spectrum[40] + spectrum[41]) / 2);
    expectSolved(model, spectrum, -infinity, infinity);
  }
}

TEST_P(Hard, TheTopOfTheSpectrumOfASemidefiniteMass) {
  // With every finite eigenvalue near the shift, rounding errors in the null space of M grow at each step of a
  // recurrence.
  Model wheel = grid({400});
  Random random(1, 0);
  for (int i = 0; i < wheel.size; ++i) {
    if (i > 0) addSpring(wheel.stiffness, i, 0, 1);
    if (i == 0 || random.next() > 0) wheel.mass.push_back({i, i, 1.5 + random.next()});
  }
  const Values spectrum = finiteEigenpairs(wheel).values;
  for (const int count : {10, 30, 60}) {
    const auto first = spectrum.end() - count;
    const Parameters parameters = interval((first[-1] + first[0]) / 2, infinity, GetParam()).set("Subdomains", 1);
    EXPECT_EQ(faultOfSolving(wheel, spectrum, parameters), "") << count;
  }
}

TEST_P(Hard, RigidModesThatOnlyMultipliersTouch) {
  // Each mass is coupled to one unknown, which is held. Rounding the entries of A cannot move its zero eigenvalue.
  Random random(1, 0);
  for (const int masses : {12, 41, 150}) {
    Model model{3 * masses, {}, {}};
    for (int loose = 0; loose < model.size; loose += 3) {
      addSymmetric(model.stiffness, loose + 1, loose, random.next() - 2);
      addSymmetric(model.stiffness, loose + 1, loose + 2, 1);
      model.stiffness.push_back({loose + 1, loose + 1, 2});
      model.mass.insert(model.mass.end(), {{loose, loose, 2 + random.next()}, {loose + 1, loose + 1, 1}});
    }
    for (const auto& [lower, upper] : {std::pair{0.0, 1.0}, {-1.0, 0.0}}) {
      const Outcome outcome = Job(model, interval(lower, upper, GetParam())).solve();
      EXPECT_EQ(faultOf(model, Values(masses, 0), outcome), "") << masses << " from " << lower;
    }
  }
}

TEST_P(Hard, MultipliersAndPenalties) {
  // Both fix the last row of a grid.
  Model multipliers = grid({25, 24}).withMass();
  Model penalties = grid({25, 24});
  for (int i = 24 * 24; i < 25 * 24; ++i) {
    addSymmetric(multipliers.stiffness, i, multipliers.size++, 1);
    penalties.stiffness.push_back({i, i, 1e20});
  }
  const Values spectrum = gridSpectrum({24, 24});
  expectSolved(multipliers, spectrum, 0, 0.9);
  expectSmallest(multipliers, spectrum, 10);
  expectSolved(penalties, spectrum, 0, 0.9);
  expectSolved(penalties, spectrum, 7.5, 1e12);
}

TEST_P(Hard, MixedUnitsAndAnyScale) {
  for (const double factor : {1e-120, 1.0, 1e120}) {
    Model model = membrane(26, 23, false);
    const auto unit = [](int i) { return std::ldexp(1.0, 25 * (i % 3 - 1)); };
    for (Entry& e : model.stiffness) e.value *= unit(e.row) * unit(e.column) * factor;
    for (Entry& e : model.mass) e.value *= unit(e.row) * unit(e.column);
    expectSolved(model, scaled(membraneSpectrum(26, 23, false), factor), 0, 0.8 * factor);
  }
}

TEST_P(Hard, NearlyAllInterface) {
  Random random(1, 0);
  Model expander = grid({300});
  Model arrow = grid({300});
  for (int i = 0; i < 300; ++i) {
    for (int k = 0; k < 6; ++k) addSpring(expander.stiffness, i, static_cast<int>(150 * (random.next() + 1)), 1.0);
    if (i > 1) addSpring(arrow.stiffness, i % 2, i, 0.1);
  }
  for (const Model& model : {expander, arrow}) {
    const Values spectrum = finiteEigenpairs(model).values;
    expectSolved(model, spectrum, 0, (spectrum[50] + spectrum[51]) / 2);
  }
}

TEST_P(Hard, AnEndpointOnTheEigenvalueOfADenseRow) {
  for (const int leaves : {2999, 3457, 4001}) {
    Model star{leaves + 1, {}, {}};
    for (int i = 1; i <= leaves; ++i) addSpring(star.stiffness, i, 0, 1);
    const double largest = leaves + 1;
    for (const auto& [lower, upper] : {std::pair{2.0, largest}, {largest, 2 * largest}}) {
      EXPECT_EQ(faultOfSolving(star, {largest}, interval(lower, upper, GetParam())), "") << leaves;
    }
  }
}

TEST_P(Hard, DegenerateSizesAndIntervals) {
  expectSolved(diagonal({7}), {7}, 0, 10);
  expectSolved(diagonal({4, -3}), {-3, 4}, -infinity, infinity);
  expectSolved(diagonal({0, 0, 0, 0}), {0, 0, 0, 0}, 0, 0);
  Values withLoose = gridSpectrum({20, 21});
  withLoose.insert(withLoose.begin(), 3, 0.0);
  expectSolved(joined(grid({20, 21}), diagonal({0, 0, 0})), withLoose, 0, 0.5);
  expectSolved({3, diagonal({1, 2, 3}).stiffness, {{0, 0, 0}}}, {}, -infinity, infinity);
  expectSolved(grid({20, 21}), gridSpectrum({20, 21}), -3, -1);
  expectSolved(grid({20, 21}), gridSpectrum({20, 21}), 100, infinity);
  expectSolved(grid({20, 21}), gridSpectrum({20, 21}), -1e300, 1e300);
  expectSmallest(grid({5, 4}), gridSpectrum({5, 4}), 20);
}

}  // namespace
}  // namespace RFDDES::Test
