// The two ways in which a pencil comes to be factored whole by the Schur solver.
#include <gtest/gtest.h>

#include <algorithm>

#include "common/Harness.hpp"

namespace RFDDES::Test {
namespace {

void expectSolvedWhole(const Model& model, const std::vector<double>& spectrum, const std::string& cause) {
  for (const char* method : {"auto", "rf-ddes"}) {
    const Outcome outcome = Job(model, interval(0, 0.7, method)).solve();
    const Report& report = outcome.report;
    EXPECT_EQ(faultOf(model, within(spectrum, 0, 0.7), outcome), "");
    const auto namesCause = [&](const std::string& note) { return note.find(cause) != std::string::npos; };
    EXPECT_EQ(std::count_if(report.notes.begin(), report.notes.end(), namesCause), 1);
    EXPECT_EQ(report.method, "shift-invert");
    EXPECT_EQ(outcome.parameter("Subdomains"), 0);
    EXPECT_EQ(outcome.statistic("Schur Solver Size"), model.size);

    // The memory guard plans with this. The factor of a grid has fill, but is far from dense.
    const auto entries = std::find_if(report.statistics.begin(), report.statistics.end(),
                                      [](const auto& item) { return item.first == "Factor Entries"; });
    ASSERT_NE(entries, report.statistics.end());
    EXPECT_GT(std::get<double>(entries->second), 3 * model.size);
    EXPECT_LT(std::get<double>(entries->second), 50 * model.size);
  }
  EXPECT_EQ(Job(model, interval(0, 0.7)).solver.count(), within(spectrum, 0, 0.7).size());
}

TEST(WholePencil, WhenTheGraphHasNoSmallSeparator) {
  // Multipliers hold two thirds of a grid, and each of them belongs to the interface.
  Model model = grid({72, 24}).withMass();
  for (int held = 24 * 24; held < 24 * 72; ++held) addSymmetric(model.stiffness, held, model.size++, 1);
  expectSolvedWhole(model, gridSpectrum({24, 24}), "no small separator");
}

TEST(WholePencil, WhenTheSubdomainsNeedPivoting) {
  // The difference of two massless unknowns is a multiplier. Their diagonals do not show it, so they stay in the
  // subdomains, where the second is a zero pivot at every shift.
  Model model = grid({25, 24}).withMass();
  for (int held = 24 * 24; held < 24 * 25; ++held, model.size += 2) {
    const int first = model.size;
    const int second = first + 1;
    model.stiffness.insert(model.stiffness.end(), {{first, first, 1}, {second, second, 1}});
    addSymmetric(model.stiffness, first, second, 1);
    addSymmetric(model.stiffness, first, held, 1);
    addSymmetric(model.stiffness, second, held, -1);
  }
  expectSolvedWhole(model, gridSpectrum({24, 24}), "subdomains need pivoting");
}

}  // namespace
}  // namespace RFDDES::Test
