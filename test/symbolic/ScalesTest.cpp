#include <gtest/gtest.h>

#include <cmath>

#include "common/Stage.hpp"
#include "problem/Precision.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

/// The sizes of all rows, in the units of the model.
Dense sizesOf(const Model& model) {
  const Stage stage(model, 1);
  std::vector<double> sizes = stage.pencil.decomposition.rowScales.stiffness;
  Dense all = stage.gathered({sizes.data(), length(sizes), 1, 1});
  scale(all, stage.input.valueUnit / square(stage.input.vectorUnit));
  return all;
}

TEST(RowSizes, FollowTheUnitsAndBoundEveryEntry) {
  // Masses with weak and zero diagonals, a massless unknown, and multipliers with and without a small diagonal.
  Model model{7, {{0, 0, 2}, {1, 1, 1e-9}, {4, 4, 3}, {6, 6, -1e-12}}, {{0, 0, 1}, {1, 1, 2}, {2, 2, 3}, {3, 3, 5}}};
  for (const auto& [i, j] : {std::pair{0, 1}, {1, 2}, {2, 3}, {0, 4}, {4, 5}, {4, 6}}) {
    addSymmetric(model.stiffness, i, j, 1 + 0.1 * j);
  }
  const Dense sizes = sizesOf(model);
  for (const Entry& e : model.stiffness) EXPECT_LE(square(e.value), 1.000001 * sizes(e.row, 0) * sizes(e.column, 0));

  const auto unit = [](int i) { return std::ldexp(1.0, 17 * (i % 3) - 11 * (i % 4)); };
  for (Entries* entries : {&model.stiffness, &model.mass}) {
    for (Entry& e : *entries) e.value *= unit(e.row) * unit(e.column);
  }
  const Dense changed = sizesOf(model);
  for (int i = 0; i < model.size; ++i) EXPECT_NEAR(changed(i, 0) / square(unit(i)) / sizes(i, 0), 1, 1e-14) << i;
}

double errorOf(const std::vector<double>& numbers) {
  std::vector<double> scaled = numbers;
  for (double& number : scaled) number /= 1024;
  Precision precision;
  precision.include(scaled, 1024);
  return precision.relativeError({});
}

TEST(Precision, IsThatOfTheShortestFormatUnlessTheNumbersLookExact) {
  EXPECT_DOUBLE_EQ(errorOf({1, -6.788227013e6, 1e36, 1.5e-300}), 5e-10);
  EXPECT_DOUBLE_EQ(errorOf({9.999999, 1.000001e-7}), 5e-7);
  EXPECT_DOUBLE_EQ(errorOf({0.12345678901234, 7}), 5e-14);
  EXPECT_DOUBLE_EQ(errorOf({0.1F, 3.3e7F}), 0x1p-23);
  for (const std::vector<double>& exact : {std::vector{2.1e11, -1.0, 0.3}, {0x1p-40, 0x1.8p-9}, {1.0 / 3}}) {
    EXPECT_DOUBLE_EQ(errorOf(exact), 1e-14);
  }
}

}  // namespace
}  // namespace RFDDES::Test
