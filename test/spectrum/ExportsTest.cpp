// Pencils as finite-element codes export them: held by penalties, and rounded.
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

Values first(const Values& values, int count) {
  return {values.begin(), values.begin() + count};
}

/// In unround units, with so many digits.
Model exported(Model model, int digits) {
  const Dense units = Random(digits, 0).block(model.size, 1);
  for (Entries* entries : {&model.stiffness, &model.mass}) {
    for (Entry& e : *entries) e.value *= (2 + units(e.row, 0)) * (2 + units(e.column, 0));
    *entries = rounded(*entries, model.size, digits);
  }
  return model;
}

class Exports : public testing::TestWithParam<std::string> {
 protected:
  static Parameters whole() { return interval(-infinity, infinity, GetParam()); }
};
INSTANTIATE_TEST_SUITE_P(Methods, Exports, testing::Values("auto", "rf-ddes"));

TEST_P(Exports, PenaltyModesExcuseNoErrorInThePhysicalOnes) {
  Model held = membrane(10, 9, true);
  for (int i = 0; i < 18; ++i) held.stiffness.push_back({i, i, 1e36});
  const Values spectrum = gradedEigenvalues(held, 90);
  ASSERT_LT(spectrum[71], 100);
  ASSERT_GT(spectrum[72], 1e35);
  Job run(held, whole());
  EXPECT_EQ(faultOf(held, first(spectrum, 73), run.solveSmallest(73)), "");
  EXPECT_EQ(faultOf(held, spectrum, run.solve()), "");
}

TEST_P(Exports, PenaltiesBesideMultipliersAndASingularMass) {
  Model model = grid({40});
  for (int i = 0; i < 40; i += 2) addSpring(model.mass, i, i + 1, 1);
  Values spectrum = finiteEigenpairs(model).values;
  for (const double diagonal : {1e36, 2.0}) {
    addSymmetric(model.stiffness, model.size, 7, -0.5);
    model.stiffness.push_back({model.size, model.size, diagonal});
    model.mass.push_back({model.size, model.size, 1});
    ++model.size;
  }
  addSymmetric(model.stiffness, model.size - 1, model.size, 1);
  ++model.size;
  spectrum.push_back(1e36);
  EXPECT_EQ(faultOf(model, spectrum, Job(model, whole()).solve()), "");
}

TEST_P(Exports, ASpectrumOverThirtyDecadesOfEitherSign) {
  Model chain = grid({100});
  for (int i = 0; i < chain.size; ++i) chain.mass.push_back({i, i, std::pow(0.5, i)});
  Values spectrum = gradedEigenvalues(chain, chain.size);
  ASSERT_GT(spectrum.back() / spectrum.front(), 1e30);
  EXPECT_EQ(faultOf(chain, spectrum, Job(chain, whole()).solve()), "");
  for (Entry& entry : chain.stiffness) entry.value = -entry.value;
  for (double& value : spectrum) value = -value;
  std::reverse(spectrum.begin(), spectrum.end());
  EXPECT_EQ(faultOf(chain, spectrum, Job(chain, whole()).solve()), "");
}

TEST_P(Exports, CountAndSolveAgreeOnRigidModesAndTheRestAreReported) {
  Model bodies = membrane(4, 3, true);
  for (int k = 1; k < 12; ++k) bodies = joined(bodies, membrane(3 + k % 3, 3, true));
  for (int digits = 7; digits <= 17; ++digits) {
    const Model model = exported(bodies, digits);
    const Values spectrum = finiteEigenpairs(model).values;
    Job run(model, interval(0, spectrum[12] / 2, GetParam()));
    const Outcome outcome = run.solve();
    const auto lost = static_cast<int>(outcome.statistic("Eigenvalues Just Below Zero"));
    EXPECT_EQ(faultOf(model, {spectrum.begin() + lost, spectrum.begin() + 12}, outcome), "") << digits;
    EXPECT_EQ(run.solver.count(), 12 - lost) << digits;
    EXPECT_EQ(outcome.hasNote(text(lost, " eigenvalue")), lost > 0) << digits;
    const auto negative = std::count_if(spectrum.begin(), spectrum.end(), [](double value) { return value < 0; });
    if (digits <= 11 || digits >= 16) {
      EXPECT_EQ(lost, digits <= 11 ? negative : 0) << digits;
    }
  }
}

TEST_P(Exports, MassesThatAreOnlyRoundingGiveNoEigenvalue) {
  // Each point mass sits on an arm between two unknowns, as offset masses do.
  Model frame = grid({12, 10});
  for (int i = 0; i < frame.size; i += 2) addSpring(frame.mass, i, i + 1, 1 + i % 7);
  for (const int digits : {6, 7, 10, 14}) {
    const Model model = exported(frame, digits);
    Job run(model, whole());
    EXPECT_EQ(faultOf(model, gradedEigenvalues(model, 60), run.solve()), "") << digits;
    EXPECT_EQ(run.solver.count(), 60) << digits;
    EXPECT_THROW(run.solveSmallest(61), InputError) << digits;
  }
}

}  // namespace
}  // namespace RFDDES::Test
