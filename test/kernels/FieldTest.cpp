#include <gtest/gtest.h>

#include <cmath>

#include "common/Reference.hpp"
#include "kernels/Bands.hpp"
#include "kernels/Lapack.hpp"
#include "kernels/Orthonormalise.hpp"
#include "kernels/Random.hpp"

namespace RFDDES::Test {
namespace {

constexpr int rows = 2 * Block::stripRows + 10;

/// The real vectors that complex ones stand for: each, and then i times it.
Dense asReal(const View& x) {
  Dense both(x.rows, 2 * x.columns);
  for (int i = 0; i < x.rows; ++i) {
    for (int j = 0; j < both.columns; ++j)
      both(i, j) = j % 2 == 0 ? x(i, j / 2) : (i % 2 == 0 ? -1 : 1) * x(i ^ 1, j / 2);
  }
  return both;
}

template <class T>
void checkComplexProducts(double tolerance) {
  Random random(1, 0);
  const Dense x = random.block(rows, 9);
  const Dense y = random.block(rows, 4);
  const Dense coefficients = fromParts(random.block(9, 4), random.block(9, 4));
  PanelsOf<T> vectors(rows);
  vectors.append(clone<T>(as<T>(x.columnRange(0, 3))));
  vectors.append(clone<T>(as<T>(x.columnRange(3, 6))));
  const DenseOf<T> target = clone<T>(as<T>(y));
  EXPECT_LT(difference(innerProducts(Field::complex, vectors.blocks(), target), innerProducts(asReal(x), asReal(y))),
            rows * tolerance);

  const Dense expected = product(asReal(x), coefficients);
  const Dense sum = asReal(y);
  add(-2, expected, sum);
  combine(Field::complex, -2, vectors.blocks(), coefficients, 1, target);
  EXPECT_LT(difference(asReal(as<double>(target)), sum), 50 * tolerance);
  transform(Field::complex, vectors, coefficients);
  EXPECT_LT(difference(asReal(as<double>(vectors.select({0, 1, 2, 3}))), expected), 50 * tolerance);
}

TEST(Field, ComplexProductsAreThoseOfTheRealVectors) {
  checkComplexProducts<double>(epsilon);
  checkComplexProducts<float>(epsilonOf<float>);
}

TEST(Bands, LeaveOutOrRoundOnlyWhatTheyMay) {
  constexpr int count = 5 * panelWidth;
  Random random(4, 0);
  const Dense x = random.block(rows, count);
  for (const Field field : {Field::real, Field::complex}) {
    const int parts = partsOf(field);
    const Dense coefficients = parts == 1 ? random.block(count, count - 3)
                                          : fromParts(random.block(count, count - 3), random.block(count, count - 3));
    for (int i = 0; i < coefficients.rows; ++i) {
      for (int j = 0; j < coefficients.columns; ++j) coefficients(i, j) *= std::exp2(-std::abs(i / parts - j / parts));
    }
    const auto expanded = [&](const View& block) { return parts == 1 ? clone(block) : asReal(block); };
    const Dense expected = product(expanded(x), coefficients);
    const auto errorWith = [&](const Significance& significance) {
      Panels vectors(rows);
      for (int j = 0; j < count; j += panelWidth) vectors.append(clone(x.columnRange(j, panelWidth)));
      transform(field, vectors, coefficients, significance);
      return difference(expanded(vectors.select(sequence(vectors.columns()))), expected);
    };
    EXPECT_LT(errorWith({}), 1e-14);
    EXPECT_LT(errorWith({1e-13, 1e-5}), 1e-11);
    EXPECT_LT(errorWith({1e-6}), 1e-5);
    EXPECT_GT(errorWith({1e-6}), 1e-9);
  }
}

TEST(Field, OrthonormalisingDropsAComplexMultiple) {
  const Dense x = Random(2, 0).block(rows, 5);
  EXPECT_EQ(difference(withTurned(x), asReal(x)), 0);
  copy(asReal(x).columnRange(1, 1), x.columnRange(3, 1));
  Metric metric = euclidean(Comm());
  metric.field = Field::complex;
  const Orthonormalised result = orthonormalise(metric, {}, clone(x), 1e-10);
  const Dense basis = asReal(result.vectors);
  EXPECT_EQ(result.vectors.columns, 4);
  EXPECT_LT(difference(innerProducts(basis, basis), identity(basis.columns)), 1e-12);
  EXPECT_LT(difference(product(basis, result.factor), asReal(x)), 1e-12);
}

TEST(Field, OnlyTheBlocksThatOverlapAreFound) {
  constexpr int width = 40;
  for (const Field field : {Field::real, Field::complex}) {
    Metric metric = euclidean(Comm());
    metric.field = field;
    const Dense basis = orthonormalise(metric, {}, Random(4, 0).block(rows, 4 * width)).vectors;
    const std::vector<Block> blocks =
        mapped(sequence(4), [&](int b) { return Block(basis.columnRange(b * width, width)); });
    const View later = basis.columnRange(3 * width, 1);
    add(1e-12, basis.columnRange(2, 1), later);
    add(1e-9, asReal(basis.columnRange(width + 5, 1)).columnRange(partsOf(field) - 1, 1), later);
    EXPECT_EQ(overlapping(metric, {blocks.begin(), blocks.begin() + 3}, {blocks[3]}, 1e-10),
              std::vector<std::vector<int>>{{1}});
  }
}

TEST(Field, TheEigenvectorsOfAMultipleValueAreComplexOnes) {
  const Dense x = asReal(Random(3, 0).block(4, 6));
  const Dense gram = innerProducts(x, x);
  const DenseEigenpairs pairs = symmetricEigenpairs(gram, {}, Field::complex);
  const Dense parts = sideBySideParts(pairs.vectors);
  EXPECT_EQ(difference(fromParts(parts.columnRange(0, 6), parts.columnRange(6, 6)), pairs.vectors), 0);
  const Dense scaled = clone(pairs.vectors);
  scaleColumns(scaled, pairs.values);
  EXPECT_LT(difference(product(gram, pairs.vectors), scaled), 1e-13);
}

}  // namespace
}  // namespace RFDDES::Test
