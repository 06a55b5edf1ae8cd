#include <gtest/gtest.h>

#include "common/Harness.hpp"
#include "common/Stage.hpp"
#include "setup/MassCheck.hpp"
#include "setup/NodalMass.hpp"
#include "support/Work.hpp"

namespace RFDDES::Test {
namespace {

/// The operations of the check, over those of one factorisation.
double priceOfChecking(const Model& model) {
  const Stage stage(model, 4);
  const long long before = flopCounter();
  EXPECT_TRUE(checkMass(stage.input, stage.pencil).massDefinite);
  return static_cast<double>(stage.input.comm.total(flopCounter() - before)) / stage.pencil.factorFlops;
}

/// Makes a mass indefinite on two rows, and leaves its diagonal.
void spoil(Model& model, int i, int j) {
  addSymmetric(model.mass, i, j, 1);
}

TEST(MassCheck, FactorsOneDirectionOfASolid) {
  EXPECT_LT(priceOfChecking(withDirections(box({5, 4, 4}, 2), 3)), 0.2);
}

TEST(MassCheck, FactorsNothingIfTheMassIsWellConditioned) {
  EXPECT_LT(priceOfChecking(box({25, 25, 25}, 1)), 0.5);
}

TEST(MassCheck, FindsOneNegativeEigenvalueAmongThousands) {
  Model model = box({19, 19, 19}, 1);
  spoil(model, 4210, 4211);
  EXPECT_NE(refusalOf(model, interval(0, 0.1)).find("it has 1 negative eigenvalue."), std::string::npos);
}

TEST(MassCheck, TakesNoDirectionForAnotherThatDiffers) {
  Model model = withDirections(box({4, 3, 3}, 1), 3);
  const auto repeats = [&] {
    const Stage stage(model, 2);
    return nodalMass(stage.input, stage.pencil.decomposition.analysis->tree) != nullptr;
  };
  EXPECT_TRUE(repeats());
  model.mass.push_back({3 * 40 + 2, 3 * 40 + 2, 1e-9});
  EXPECT_FALSE(repeats());
  spoil(model, 3 * 26 + 1, 3 * 27 + 1);
  EXPECT_NE(refusalOf(model, interval(0, 0.1)).find("it has 1 negative eigenvalue."), std::string::npos);
}

TEST(MassCheck, CountsTheNegativeEigenvaluesOfAllDirections) {
  Model scalar = box({4, 3, 3}, 1);
  spoil(scalar, 26, 27);
  EXPECT_NE(refusalOf(withDirections(scalar, 3), interval(0, 0.1)).find("it has 3 negative"), std::string::npos);
}

}  // namespace
}  // namespace RFDDES::Test
