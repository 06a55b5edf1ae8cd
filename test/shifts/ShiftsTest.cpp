#include <gtest/gtest.h>

#include "RFDDES_Errors.hpp"
#include "common/Stage.hpp"
#include "counting/Counting.hpp"

namespace RFDDES::Test {
namespace {

class Owner : public testing::Test {
 protected:
  Stage stage{membrane(24, 21, false), 4};
  Shifts& shifts = stage.shifts;
  std::vector<double> spectrum =
      mapped(membraneSpectrum(24, 21, false), [&](double v) { return v / stage.input.valueUnit; });

  [[nodiscard]] double above(int count) const { return (spectrum[count - 1] + spectrum[count]) / 2; }
};

TEST_F(Owner, MakesNoCountTwice) {
  const auto walk = [&] { return encloseInterval(shifts, spectrum[3], infinity).count(); };
  EXPECT_EQ(walk(), stage.model.size - 3);
  const long long spent = shifts.tally.factorisations;
  EXPECT_EQ(walk(), stage.model.size - 3);
  EXPECT_EQ(shifts.tally.factorisations, spent);
}

TEST_F(Owner, HoldsTheNewestFactorAndOneThatIsKept) {
  const std::weak_ptr<ShiftedFactor> first = shifts.factorNear(above(1), 1e-9);
  shifts.keep(above(1));
  for (const int count : {10, 20, 30}) EXPECT_EQ(shifts.countNear(above(count), 1e-9).below, count);
  EXPECT_EQ(shifts.tally.mostAlive, 2);
  EXPECT_EQ(shifts.factorNear(above(1), 1e-9), first.lock());
  EXPECT_EQ(shifts.tally.factorisations, 4);

  // Of that one only the count is left.
  EXPECT_EQ(shifts.factorNear(above(30), 1e-9)->inertia.below, 30);
  EXPECT_EQ(shifts.tally.factorisations, 5);
  EXPECT_TRUE(first.expired());
}

/// It can be factored at one shift only.
struct Fickle : Pencil {
  struct Factor : ShiftedFactor {
    void solveVisiting(const View& /*x*/, const SubdomainVisits& /*visits*/) const override {}
  };
  void apply(const Mix& /*mix*/, const View& x, const View& y) const override { copy(x, y); }
  [[nodiscard]] Attempt tryFactor(double shift) const override {
    const auto factor = std::make_shared<Factor>();
    factor->inertia.shift = shift;
    return {shift == 5 ? factor : nullptr};
  }
};

TEST(Owners, FallBackOnAKnownShiftInTheDirectionOfTheirSteps) {
  const Fickle pencil;
  Shifts shifts(pencil);
  EXPECT_TRUE(shifts.tryCount(5).result);
  EXPECT_EQ(shifts.factorNear(1, 0.1)->inertia.shift, 5);
  EXPECT_THROW(shifts.factorNear(1, -0.1), InputError);
}

TEST_F(Owner, LeavesAFactorOnlyForOneThatServesMuchBetter) {
  const Subinterval subinterval = encloseInterval(shifts, 0, above(40));
  const std::vector<double> all(spectrum.begin(), spectrum.begin() + 40);
  const double inside = shifts.factorNear(above(20), 1e-9)->inertia.shift;
  EXPECT_EQ(shifts.factorAmong(subinterval, all, all, 1e6)->inertia.shift, inside);
  EXPECT_NEAR(shifts.factorAmong(subinterval, all, {all[0]}, 10)->inertia.shift, all[0], all[1] - all[0]);

  shifts.factorNear(all[20] * (1 + 1e-11), 1e-12);
  EXPECT_GT(std::abs(shifts.factorAmong(subinterval, all, all, 1e6)->inertia.nearest), 1e-3 * subinterval.width());
}

}  // namespace
}  // namespace RFDDES::Test
