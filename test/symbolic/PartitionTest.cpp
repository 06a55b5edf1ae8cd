#include <gtest/gtest.h>

#include "common/Reference.hpp"
#include "common/Stage.hpp"
#include "kernels/Random.hpp"
#include "problem/Replica.hpp"

namespace RFDDES::Test {
namespace {

TEST(Separator, NoEntryOfAOrMJoinsTwoInteriors) {
  Model model = grid({30, 28});
  model.mass = membrane(30, 28, false).mass;  // Its diagonal neighbours are not in A.
  for (const int parts : {1, 2, 5, 12}) {
    const Stage stage(model, parts);
    const Dense local = zeros(stage.pencil.rows(), 1);
    for (const Subdomain& subdomain : stage.pencil.decomposition.subdomains) {
      fill(subdomain.rowsOf(local), subdomain.number + 1);
      EXPECT_GT(subdomain.interior, model.size / parts / 3);
    }
    const Dense part = stage.gathered(local);
    int crossings = 0;
    for (const Entry& e : model.mass)
      crossings += part(e.row, 0) * part(e.column, 0) > 0 && part(e.row, 0) != part(e.column, 0) ? 1 : 0;
    EXPECT_EQ(crossings, 0);
    EXPECT_LE(stage.pencil.decomposition.interface.size, 32 * (parts - 1));
  }
}

TEST(Separator, ADenseRowJoinsTheInterfaceAlone) {
  Model model = grid({400});
  for (int i = 2; i < model.size; ++i) addSpring(model.stiffness, 0, i, 0.01);
  EXPECT_LT(Stage(model, 4).pencil.decomposition.interface.size, 20);
}

TEST(Decomposition, AppliesThePencil) {
  for (const int parts : {0, 1, 3, 7}) {
    const Stage stage(membrane(19, 14, true), parts);
    const Dense x = Random(1, 0).block(stage.model.size, 5);
    const Dense expected = times(stage.model.stiffness, x);
    add(-0.3, times(stage.model.mass, x), expected);
    EXPECT_LT(difference(stage.gathered(stage.pencil.times(Mix::shifted(0.3), stage.scattered(x))), expected), 1e-14);
  }
}

TEST(Replica, EveryGroupHasTheWholePencil) {
  const Stage stage(membrane(9, 8, false), 2);
  const Dense x = Random(2, 0).block(stage.model.size, 3);
  const Replica replica(stage.input, std::min(2, stage.input.comm.size()));
  const RowPencil copy = replica.pencil();
  const Dense y(copy.rows(), 3);
  copy.apply(massOnly, selectRows(x, copy.globalNumbers()), y);
  EXPECT_LT(difference(y, selectRows(times(stage.model.mass, x), copy.globalNumbers())), 1e-15);
}

}  // namespace
}  // namespace RFDDES::Test
