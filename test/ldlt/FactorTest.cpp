#include <gtest/gtest.h>

#include <algorithm>

#include "common/Kinds.hpp"
#include "common/Reference.hpp"
#include "kernels/Random.hpp"
#include "ldlt/PartialFactor.hpp"
#include "ldlt/Sweep.hpp"
#include "support/Numbers.hpp"
#include "symbolic/Ordering.hpp"

namespace RFDDES::Test {
namespace {

/// A model in the order of elimination, with its last unknowns kept.
struct Ordered {
  Ordered(const Model& model, int kept) : size(model.size), eliminated(size - kept) {
    pair = {fromEntries(size, model.stiffness), fromEntries(size, model.withMass().mass)};
    const std::vector<int> order = subdomainOrder(adjacency(pair.stiffness, pair.mass, size), eliminated);
    const auto permuted = [&, position = inverse(order)](const Entries& entries) {
      return fromEntries(size, mapped(entries, [&](const Entry& e) {
                           return Entry{position[e.row], position[e.column], e.value};
                         }));
    };
    pair = {permuted(model.stiffness), permuted(model.withMass().mass)};
    tree = FrontTree(adjacency(pair.stiffness, pair.mass, size), eliminated);
  }

  [[nodiscard]] Dense dense(const Mix& mix) const {
    Dense result(size, size);
    pair.apply(mix, identity(size), result);
    return result;
  }

  int size;
  int eliminated;
  SparsePair pair;
  FrontTree tree;
};

TEST(PartialFactor, GivesTheSchurComplementAndTheInertia) {
  for (const Model& model : {membrane(17, 13, false), grid({8, 8, 9})}) {
    const Ordered ordered(model, 70);
    const int d = ordered.eliminated;
    Triangle<double> schur;
    const PartialFactor<double> factor(ordered.tree, {ordered.pair, 1, -1.37}, schur);
    ASSERT_TRUE(factor.regular());

    const Dense matrix = ordered.dense(Mix::shifted(1.37));
    const View block = matrix.rowRange(0, d).columnRange(0, d);
    const View coupling = matrix.rowRange(0, d).columnRange(d, 70);
    const Dense expected = clone(matrix.rowRange(d, 70).columnRange(d, 70));
    add(-1, innerProducts(coupling, denseSolve(block, coupling)), expected);
    for (int i = 0; i < 70; ++i) {
      for (int j = 0; j <= i; ++j) ASSERT_NEAR(schur(i, j), expected(i, j), 1e-9);
    }
    const std::vector<double> values = denseEigenpairs(block, identity(d)).values;
    EXPECT_EQ(factor.negatives(), std::count_if(values.begin(), values.end(), [](double v) { return v < 0; }));
    EXPECT_GT(factor.negatives(), 5);
  }
}

TEST(PartialFactor, ActsInComplexArithmeticAsOnTheDoubledMatrix) {
  constexpr int kept = 20;
  const Ordered real(membrane(17, 13, false), kept);
  Entries stiffness;
  Entries mass;
  for (int i = 0; i < real.size; ++i) {
    addHermitian(mass, i, i, 0.5);
    for (Offset k = real.pair.stiffness.start[i]; k < real.pair.stiffness.start[i + 1]; ++k) {
      const int j = real.pair.stiffness.index[k];
      if (j >= i) addHermitian(stiffness, i, j, real.pair.stiffness.value[k] * std::polar(1.0, 0.1 * (j - i) * i));
    }
  }
  const SparsePair pair{fromEntries(2 * real.size, stiffness), fromEntries(2 * real.size, mass)};
  const FrontTree tree = FrontTree::doubled(adjacency(real.pair.stiffness, real.pair.mass, real.size), real.eliminated);
  Summands<double> matrix{pair, 1, -3.1};
  Triangle<double> expected;
  const PartialFactor<double> doubled(tree, matrix, expected);
  matrix.isHermitian = true;
  Triangle<double> schur;
  const PartialFactor<double> hermitian(tree, matrix, schur);

  EXPECT_GT(doubled.negatives(), 0);
  EXPECT_EQ(hermitian.negatives(), doubled.negatives());
  for (int i = 0; i < 2 * kept; ++i) {
    for (int j = 0; j <= i; ++j) ASSERT_NEAR(schur(i, j), expected(i, j), 1e-9);
  }
  const Dense load = Random(1, 0).block(tree.size(), 32);
  for (const int width : {3, 16, 32}) {
    const auto swept = [&](const PartialFactor<double>& factor) {
      Dense x = clone(load);
      const View head = x.columnRange(0, width).rowRange(0, tree.eliminated());
      const View tail = x.columnRange(0, width).rowRange(tree.eliminated(), tree.kept());
      factor.forward(head, tail);
      factor.backward(head, tail);
      return x;
    };
    EXPECT_LT(difference(swept(hermitian), swept(doubled)), 1e-9 * largestMagnitude(swept(doubled))) << width;
  }
}

TEST(PartialFactor, SolvesRealAndComplexSystemsAtEveryWidth) {
  const Ordered ordered(grid({7, 8, 9}), 0);
  const Complex pole(1.1, 0.3);
  Triangle<double> realSchur;
  Triangle<Complex> complexSchur;
  const PartialFactor<double> real(ordered.tree, {ordered.pair, 1, -pole.real()}, realSchur);
  const PartialFactor<Complex> complex(ordered.tree, {ordered.pair, 1.0, -pole}, complexSchur);
  const Dense matrix = ordered.dense(Mix::shifted(pole.real()));
  for (const int width : {1, 5, 8, 24, 32, 45}) {
    const Dense load = Random(1, width).block(ordered.size, 2 * width);
    const Dense x = clone(load);
    real.forward(x, x.rowRange(0, 0));
    real.backward(x, x.rowRange(0, 0));
    EXPECT_LT(difference(product(matrix, x), load), 1e-9) << width;

    copy(load, x);
    complex.forward(x, x.rowRange(0, 0));
    complex.backward(x, x.rowRange(0, 0));
    const Dense image = product(matrix, x);
    add(pole.imag(), x.columnRange(width, width), image.columnRange(0, width));
    add(-pole.imag(), x.columnRange(0, width), image.columnRange(width, width));
    EXPECT_LT(difference(image, load), 1e-11) << width;
  }
}

template <class T>
void expectNarrowRegistersAgree() {
  const Ordered ordered(grid({6, 7, 8}), 30);
  Random random(2, 0);
  const Dense entries = random.block(static_cast<int>(ordered.tree.factorEntries()), 2);
  scale(entries, 0.05);
  const Dense load = random.block(ordered.size, 44);
  const auto swept = [&](int lanes) {
    Dense x = clone(load);
    for (const Direction direction : {Direction::forward, Direction::backward}) {
      sweep(ordered.tree, reinterpret_cast<const T*>(entries.data), direction, x.rowRange(0, ordered.eliminated),
            x.rowRange(ordered.eliminated, 30), lanes);
    }
    return x;
  };
  for (int lanes = widestLanes(); lanes > 2; lanes /= 2) EXPECT_LT(difference(swept(lanes), swept(2)), 1e-12) << lanes;
}

TEST(Sweep, EveryInstructionSetGivesTheSameResult) {
  expectNarrowRegistersAgree<double>();
  expectNarrowRegistersAgree<Complex>();
}

TEST(PartialFactor, SolvesWithUpdatesOfSeveralSteps) {
  const Ordered ordered(withDirections(grid({10, 10, 11}), 7), 0);
  const std::vector<Front>& fronts = ordered.tree.fronts();
  ASSERT_TRUE(std::any_of(fronts.begin(), fronts.end(), [](const Front& f) { return f.remaining() > 2 * 240; }));
  Triangle<double> schur;
  const PartialFactor<double> factor(ordered.tree, {ordered.pair, 1, 0}, schur);
  const Dense load = Random(1, 0).block(ordered.size, 3);
  const Dense x = clone(load);
  factor.forward(x, x.rowRange(0, 0));
  factor.backward(x, x.rowRange(0, 0));
  const Dense image(x.rows, x.columns);
  ordered.pair.apply(stiffnessOnly, x, image);
  EXPECT_LT(difference(image, load), 1e-12);
}

TEST(PartialFactor, ReportsAZeroPivot) {
  const Ordered ordered(diagonal({1, 2, 3}), 0);
  Triangle<double> schur;
  EXPECT_FALSE(PartialFactor<double>(ordered.tree, {ordered.pair, 1, -2}, schur).regular());
}

}  // namespace
}  // namespace RFDDES::Test
