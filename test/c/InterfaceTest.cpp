#include <gtest/gtest.h>
#include <mpi.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <string>
#include <vector>

#include "c/rfddes.h"
#include "io/Collective.hpp"

namespace RFDDES::Test {
namespace {

using Complex = std::complex<double>;

constexpr int size = 40;

/// A chain with couplings of magnitude 1. The first of several ranks has no rows. The indices of a row descend,
/// unless `ascending`.
struct Chain {
  explicit Chain(int flags, bool ascending = false) : layout(flags) {
    const auto has = [flags](int flag) { return (flags & flag) != 0; };
    const int rank = rankIn(MPI_COMM_WORLD);
    const int holders = std::max(1, ranksIn(MPI_COMM_WORLD) - 1);
    const int holder = rank - (ranksIn(MPI_COMM_WORLD) - holders);
    first = std::max(0, holder) * size / holders;
    count = (holder + 1) * size / holders - first;
    below = has(RFDDES_COMPLEX) ? Complex(0.6, 0.8) : 1;
    const int base = has(RFDDES_FROM_ONE) ? 1 : 0;
    starts.push_back(base);
    for (int i = first; i < first + count; ++i) {
      for (const int j : {ascending ? i - 1 : i + 1, i, ascending ? i + 1 : i - 1}) {
        if (j < 0 || j >= size || (j > i && has(RFDDES_ONE_TRIANGLE))) continue;
        const Complex value = i == j ? 2 : (j < i) != has(RFDDES_COLUMNS) ? below : std::conj(below);
        indices.push_back(j + base);
        values.push_back(value.real());
        if (has(RFDDES_COMPLEX)) values.push_back(value.imag());
      }
      starts.push_back(static_cast<int>(indices.size()) + base);
    }
  }

  int give(rfddes_solver* solver, int which = RFDDES_A) const {
    return rfddes_set_matrix(solver, which, size, count, starts.data(), indices.data(), values.data(), layout);
  }

  int layout;
  int first;
  int count;
  Complex below;
  std::vector<int> starts;
  std::vector<int> indices;
  std::vector<double> values;
};

double exact(int k) {
  return 2 - 2 * std::cos(k * std::acos(-1.0) / (size + 1));
}

class CInterface : public testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(rfddes_create_distributed(&solver, MPI_Comm_c2f(MPI_COMM_WORLD)), RFDDES_SUCCESS); }
  void TearDown() override { rfddes_destroy(solver); }

  void expectRefusal(int status, const std::string& words) const {
    EXPECT_EQ(status, RFDDES_BAD_INPUT) << words;
    EXPECT_NE(std::string(rfddes_message(solver)).find(words), std::string::npos) << rfddes_message(solver);
  }

  [[nodiscard]] bool reports(const std::string& words) const {
    return std::string(rfddes_report(solver)).find(words) != std::string::npos;
  }

  void expectSmallest(int count, double scale = 1) const {
    ASSERT_EQ(rfddes_solve_smallest(solver, count), RFDDES_SUCCESS) << rfddes_message(solver);
    std::vector<double> values(count);
    rfddes_get_values(solver, values.data());
    for (int k = 0; k < count; ++k) EXPECT_NEAR(values[k] / exact(k + 1), scale, 1e-9);
  }

  [[nodiscard]] bool hasUsedAStart() const {
    return reports(R"("Start Vectors": )") && !reports(R"("Start Vectors": 0)");
  }

  rfddes_solver* solver = nullptr;
};

TEST_F(CInterface, KeepsSomeRowsInTheirOrderOnEveryRank) {
  for (const int layout : {0, RFDDES_FROM_ONE + RFDDES_COMPLEX}) {
    const int base = layout == 0 ? 0 : 1;
    const int parts = base + 1;
    const std::vector<int> rows{size - 1 + base, base, 17};
    ASSERT_EQ(Chain(layout).give(solver), RFDDES_SUCCESS);
    ASSERT_EQ(rfddes_set_rows(solver, 3, rows.data(), layout & RFDDES_FROM_ONE), RFDDES_SUCCESS);
    expectSmallest(2);
    std::vector<double> vectors(parts * 6);
    EXPECT_EQ(rfddes_get_vectors(solver, vectors.data()), RFDDES_SUCCESS);
    for (int k = 0; k < 6; ++k) {
      const int mode = k / 3 + 1;
      const double angle = mode * (rows[k % 3] - base + 1) * std::acos(-1.0) / (size + 1);
      EXPECT_NEAR(std::hypot(vectors[parts * k], parts > 1 ? vectors[2 * k + 1] : 0),
                  std::sqrt(2.0 / (size + 1)) * std::abs(std::sin(angle)), 1e-6);
    }
  }
  const int zero = 0;
  expectRefusal(rfddes_set_rows(solver, 1, nullptr, 0), "null");
  expectRefusal(rfddes_set_rows(solver, 1, &zero, RFDDES_COMPLEX), "layout");
  EXPECT_EQ(rfddes_set_rows(solver, 1, &zero, RFDDES_FROM_ONE), RFDDES_SUCCESS);
  expectRefusal(rfddes_solve_smallest(solver, 1), "The row 0 is to be kept, but is outside the range 1 to 40");
  EXPECT_EQ(rfddes_set_rows(solver, 0, nullptr, 0), RFDDES_SUCCESS);
  expectSmallest(1);
}

TEST_F(CInterface, TakenVectorsAreThoseOfACopy) {
  const Chain chain(RFDDES_COMPLEX);
  chain.give(solver);
  expectSmallest(2);
  std::vector<double> copied(4 * chain.count);
  std::vector<double> taken(copied.size());
  EXPECT_EQ(rfddes_get_vectors(solver, copied.data()), RFDDES_SUCCESS);
  EXPECT_EQ(rfddes_take_vectors(solver, taken.data()), RFDDES_SUCCESS);
  EXPECT_EQ(taken, copied);
  expectRefusal(rfddes_take_vectors(solver, taken.data()), "There is no answer");
  expectSmallest(2);
}

TEST_F(CInterface, ReleasedMatricesServeOneSolve) {
  const Chain chain(0);
  chain.give(solver);
  EXPECT_EQ(rfddes_release_matrices(solver), RFDDES_SUCCESS);
  expectSmallest(2);
  expectRefusal(rfddes_solve_smallest(solver, 1), "A is not set, or was refused or released");
  chain.give(solver);
  expectSmallest(2);
  chain.give(solver, RFDDES_M);
  rfddes_release_matrices(solver);
  int count = 0;
  EXPECT_EQ(rfddes_count(solver, 0, 2, &count), RFDDES_SUCCESS);
  EXPECT_EQ(count, size);
  chain.give(solver);
  expectRefusal(rfddes_solve_smallest(solver, 1), "M is not set");
}

TEST_F(CInterface, EveryLayoutGivesTheSamePair) {
  for (int variant = 0; variant < 32; ++variant) {
    const int layout = variant % 16;
    const Chain chain(layout, variant >= 16);
    const int parts = (layout & RFDDES_COMPLEX) != 0 ? 2 : 1;
    ASSERT_EQ(chain.give(solver), RFDDES_SUCCESS) << rfddes_message(solver);
    ASSERT_EQ(rfddes_solve(solver, 0, exact(1) * 2), RFDDES_SUCCESS) << rfddes_message(solver);
    ASSERT_EQ(rfddes_pairs(solver), 1);
    double value = 0;
    std::vector<double> vector(parts * chain.count);
    EXPECT_EQ(rfddes_get_values(solver, &value), RFDDES_SUCCESS);
    EXPECT_EQ(rfddes_get_vectors(solver, vector.data()), RFDDES_SUCCESS);
    EXPECT_NEAR(value / exact(1), 1, 1e-9) << layout;
    const auto entry = [&](int i) { return Complex(vector[parts * i], parts > 1 ? vector[2 * i + 1] : 0); };
    for (int i = 1; i + 1 < chain.count; ++i) {
      EXPECT_LT(std::abs(chain.below * entry(i - 1) + (2 - value) * entry(i) + std::conj(chain.below) * entry(i + 1)),
                1e-8);
      EXPECT_NEAR(std::abs(entry(i)),
                  std::sqrt(2.0 / (size + 1)) * std::sin((chain.first + i + 1) * std::acos(-1.0) / (size + 1)), 1e-6);
    }
  }
}

TEST_F(CInterface, OneSideOfAShift) {
  Chain(0).give(solver);
  double value = 0;
  ASSERT_EQ(rfddes_solve_above(solver, (exact(4) + exact(5)) / 2, 1), RFDDES_SUCCESS);
  rfddes_get_values(solver, &value);
  EXPECT_NEAR(value / exact(5), 1, 1e-9);
  ASSERT_EQ(rfddes_solve_below(solver, (exact(4) + exact(5)) / 2, 1), RFDDES_SUCCESS);
  rfddes_get_values(solver, &value);
  EXPECT_NEAR(value / exact(4), 1, 1e-9);
  expectRefusal(rfddes_solve_above(solver, NAN, 1), "not a number");
}

TEST_F(CInterface, ParametersAuxiliaryVectorsAndCounts) {
  const Chain chain(RFDDES_COMPLEX);
  chain.give(solver);
  ASSERT_EQ(rfddes_solve_smallest(solver, 2), RFDDES_SUCCESS);
  std::vector<double> vectors(4 * chain.count);
  rfddes_get_vectors(solver, vectors.data());
  EXPECT_EQ(rfddes_set_auxiliary(solver, 2, vectors.data(), RFDDES_COMPLEX), RFDDES_SUCCESS);
  EXPECT_EQ(rfddes_set_integer(solver, "Compute Vectors", 0), RFDDES_SUCCESS);
  EXPECT_EQ(rfddes_solve_nearest(solver, 0, 1), RFDDES_SUCCESS);
  double value = 0;
  rfddes_get_values(solver, &value);
  EXPECT_NEAR(value / exact(3), 1, 1e-9);
  EXPECT_NE(std::string(rfddes_report(solver)).find(R"("converged": true)"), std::string::npos);
  expectRefusal(rfddes_get_vectors(solver, vectors.data()), "Compute Vectors");
  int count = 0;
  EXPECT_EQ(rfddes_count(solver, -HUGE_VAL, 2, &count), RFDDES_SUCCESS);
  EXPECT_EQ(count, size / 2 - 2);
}

TEST_F(CInterface, AFaultOnOneRankIsAStatusOnAll) {
  expectRefusal(rfddes_solve(solver, 0, 1), "A is not set");
  expectRefusal(rfddes_set_real(solver, "Tolerance", 1), "There is no parameter");
  Chain chain(0);
  chain.give(solver);
  expectRefusal(rfddes_solve(solver, 1, 0), "holds no number");
  chain.layout = RFDDES_ONE_TRIANGLE;
  expectRefusal(chain.give(solver, RFDDES_M), "both triangles are given");
  expectRefusal(rfddes_solve(solver, 0, 1), "M is not set, or was refused");
  chain.layout = RFDDES_FROM_ONE;
  expectRefusal(chain.give(solver), "the first start is 0");
  chain.layout = 0;
  if (chain.first + chain.count == size) chain.indices.back() = size;
  expectRefusal(chain.give(solver), "row 39 has the index 40");
  EXPECT_EQ(rfddes_solve(nullptr, 0, 1), RFDDES_BAD_INPUT);
}

TEST_F(CInterface, AscendingRowsAreCheckedToo) {
  const Chain good(0, true);
  const bool isLast = good.first + good.count == size;
  for (const auto& [index, words] : {std::pair{size, "row 39 has the index 40"}, {-1, "row 39 has the index -1"}}) {
    good.give(solver);
    Chain chain = good;
    if (isLast) chain.indices[chain.indices.size() - (index < 0 ? 2 : 1)] = index;
    expectRefusal(chain.give(solver), words);
  }
  good.give(solver);
  Chain chain = good;
  if (isLast) chain.values.back() = HUGE_VAL;
  expectRefusal(chain.give(solver), "row 39 has an entry that is not finite");
  expectRefusal(rfddes_solve_smallest(solver, 1), "A is not set");

  // An index that is repeated does not ascend, and its entries are summed.
  if (isLast) {
    chain.values.back() = 0.5;
    chain.values.push_back(1.5);
    chain.indices.push_back(size - 1);
    ++chain.starts.back();
  }
  chain.give(solver);
  expectSmallest(2);
}

TEST_F(CInterface, NewMatricesKeepTheOrderingAndTheLastAnswer) {
  const std::vector<int> starts{0, 1};
  const int rank = rankIn(MPI_COMM_WORLD);
  const double one = 1;
  rfddes_set_matrix(solver, RFDDES_A, ranksIn(MPI_COMM_WORLD), 1, starts.data(), &rank, &one, 0);
  EXPECT_EQ(rfddes_solve_smallest(solver, 1), RFDDES_SUCCESS);
  Chain(0).give(solver);
  expectSmallest(3);
  double scale = 1;
  for (const bool ascending : {true, true, false}) {
    Chain chain(0, ascending);
    scale += 0.01;
    for (double& value : chain.values) value *= scale;
    chain.give(solver);
    expectSmallest(3, scale);
    EXPECT_TRUE(hasUsedAStart());
    EXPECT_TRUE(reports(R"("Reused Analysis": true)"));
  }
}

TEST_F(CInterface, AStartServesOneSolve) {
  expectRefusal(rfddes_set_start(solver, 1, nullptr, 0), "Set A before the start vectors");
  rfddes_set_integer(solver, "Warm Start", 0);
  Chain(0).give(solver);
  expectSmallest(2);
  const int rows = Chain(0).count;
  std::vector<double> vectors(2 * rows);
  rfddes_get_vectors(solver, vectors.data());
  expectRefusal(rfddes_set_start(solver, 2, nullptr, 0), "The array of start vectors is null");
  expectRefusal(rfddes_set_start(solver, -1, vectors.data(), 0), "from 0 up");
  EXPECT_EQ(rfddes_set_start(solver, 2, vectors.data(), 0), RFDDES_SUCCESS);
  int count = 0;
  rfddes_count(solver, 0, 1, &count);
  expectSmallest(2);
  EXPECT_TRUE(hasUsedAStart());
  expectSmallest(2);
  EXPECT_FALSE(hasUsedAStart());

  rfddes_set_start(solver, 1, vectors.data(), RFDDES_COMPLEX);
  expectSmallest(2);
  rfddes_set_start(solver, 1, vectors.data(), 0);
  Chain(RFDDES_COMPLEX).give(solver);
  expectSmallest(2);
  if (rankIn(MPI_COMM_WORLD) == ranksIn(MPI_COMM_WORLD) - 1) vectors.back() = NAN;
  rfddes_set_start(solver, 2, vectors.data(), 0);
  expectRefusal(rfddes_solve_smallest(solver, 2), "finite");
  expectSmallest(2);
}

TEST_F(CInterface, ParametersCanBeReset) {
  Chain(0).give(solver);
  rfddes_set_integer(solver, "Seed", 7);
  rfddes_set_integer(solver, "Memory Limit", 100);
  expectSmallest(1);
  EXPECT_TRUE(reports(R"("Seed": 7)"));
  EXPECT_EQ(rfddes_reset_parameters(solver), RFDDES_SUCCESS);
  expectSmallest(1);
  EXPECT_TRUE(reports(R"("Seed": 0)"));
}

TEST_F(CInterface, CountsAtManyShifts) {
  Chain(RFDDES_COMPLEX).give(solver);
  expectSmallest(1);
  std::vector<double> shifts{2, HUGE_VAL, (exact(4) + exact(5)) / 2, -1};
  std::vector<int> counts(4);
  EXPECT_EQ(rfddes_count_below(solver, 4, shifts.data(), counts.data()), RFDDES_SUCCESS);
  EXPECT_EQ(counts, (std::vector{size / 2, size, 4, 0}));
  EXPECT_EQ(rfddes_pairs(solver), 0);
  EXPECT_EQ(rfddes_count_below(solver, 0, nullptr, nullptr), RFDDES_SUCCESS);
  expectRefusal(rfddes_count_below(solver, -1, shifts.data(), counts.data()), "from 0 up");
  expectRefusal(rfddes_count_below(solver, 4, shifts.data(), rankIn(MPI_COMM_WORLD) == 0 ? nullptr : counts.data()),
                "is null");
  shifts[1] = NAN;
  expectRefusal(rfddes_count_below(solver, 4, shifts.data(), counts.data()), "shift");
}

TEST_F(CInterface, AShiftedSolveScalesAModeInPlace) {
  for (const int layout : {0, int{RFDDES_COMPLEX}}) {
    const Chain chain(layout);
    chain.give(solver);
    expectSmallest(2);
    std::vector<double> modes((layout == 0 ? 2 : 4) * chain.count);
    rfddes_get_vectors(solver, modes.data());
    std::vector<double> solved = modes;
    EXPECT_EQ(rfddes_solve_shifted(solver, 0.3, 2, solved.data(), solved.data(), layout), RFDDES_SUCCESS);
    for (std::size_t k = 0; k < modes.size(); ++k)
      EXPECT_NEAR(solved[k] * (exact(2 * k < modes.size() ? 1 : 2) - 0.3), modes[k], 1e-7);
    expectRefusal(rfddes_solve_shifted(solver, 0.3, 2, nullptr, solved.data(), layout), "The array of loads is null");
    expectRefusal(rfddes_solve_shifted(solver, 0.3, 2, modes.data(), nullptr, layout), "is null");
    if (layout != 0) expectRefusal(rfddes_solve_shifted(solver, 0.3, 1, modes.data(), solved.data(), 0), "complex");
  }
}

TEST_F(CInterface, TheProgressFunctionCanStopASolve) {
  Chain(0).give(solver);
  rfddes_set_progress(
      solver, [](const char* /*line*/, void* /*context*/) { return 1; }, nullptr);
  EXPECT_EQ(rfddes_solve(solver, 0, 1), RFDDES_STOPPED);
  EXPECT_EQ(rfddes_pairs(solver), 0);
  rfddes_set_progress(solver, nullptr, nullptr);
  EXPECT_EQ(rfddes_solve(solver, 0, 1), RFDDES_SUCCESS);
}

}  // namespace
}  // namespace RFDDES::Test
