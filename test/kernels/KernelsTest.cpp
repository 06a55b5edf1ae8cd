#include <gtest/gtest.h>

#include "common/Reference.hpp"
#include "kernels/Bands.hpp"
#include "kernels/Blas.hpp"
#include "kernels/Exchange.hpp"
#include "kernels/Lapack.hpp"
#include "kernels/Orthonormalise.hpp"
#include "kernels/Panels.hpp"
#include "kernels/Random.hpp"
#include "kernels/WideProduct.hpp"

namespace RFDDES::Test {
namespace {

TEST(Dense, ProductsMatchPlainLoopsInEveryShape) {
  Random random(1, 0);
  for (const auto& [m, n, k] : {std::array{1, 1, 1}, {7, 5, 3}, {400, 33, 130}, {13, 70, 300}, {260, 258, 257}}) {
    for (const Op opA : {Op::plain, Op::transpose}) {
      for (const Op opB : {Op::plain, Op::transpose}) {
        const Dense a = random.block(m, k);
        const Dense b = random.block(k, n);
        const Dense padded = random.block(m, n + 3);
        const Dense expected = clone(padded);
        for (int i = 0; i < m; ++i) {
          for (int j = 0; j < n; ++j) {
            expected(i, j) *= 0.5;
            for (int l = 0; l < k; ++l) expected(i, j) -= 2 * a(i, l) * b(l, j);
          }
        }
        multiply(-2, opA == Op::plain ? clone(a) : transposed(a), opA, opB == Op::plain ? clone(b) : transposed(b), opB,
                 0.5, padded.columnRange(0, n));
        EXPECT_LT(difference(padded, expected), 1e-12) << m << " x " << n << " x " << k;
      }
    }
  }
}

TEST(Dense, WideProductsAgreeInRegistersOfEveryWidth) {
  Random random(3, 0);
  for (const auto& [m, n, k] : {std::array{8, 32, 5}, {23, 47, 131}, {390, 3, 7}}) {
    const Dense a = random.block(m, k);
    const Dense b = random.block(k, n);
    for (int lanes = widestLanes(); lanes >= 2; lanes /= 2) {
      const Dense c(m, n);
      fill(c, std::nan(""));
      WideProduct<double>{m, n, k, 1, {a.data, k, 1}, {b.data, n, 1}, 0, c.data, n}.run(lanes);
      EXPECT_LT(difference(c, product(a, b)), 1e-12) << m << " rows in " << lanes << " lanes";

      const DenseOf<float> left = as<float>(transposed(a));
      const DenseOf<float> right = as<float>(b);
      const DenseOf<float> single(m, n);
      WideProduct<float>{m, n, k, 1, {left.data, 1, m}, {right.data, n, 1}, 0, single.data, n}.run(lanes);
      EXPECT_LT(difference(as<double>(single), c), 2e-5) << m << " rows in " << lanes << " lanes";
    }
  }
}

TEST(Dense, ACopyFillsTheCornerOfALargerBlock) {
  const Dense source = Random(1, 0).block(5, 19);
  const DenseOf<float> target = zeros<float>(7, 23);
  copy(source, target);
  add(1, source, target);
  for (int i = 0; i < target.rows; ++i) {
    for (int j = 0; j < target.columns; ++j) {
      EXPECT_EQ(target(i, j), i < 5 && j < 19 ? 2 * static_cast<float>(source(i, j)) : 0) << i << " " << j;
    }
  }
}

TEST(Dense, ALongSumInSinglePrecisionLosesNoMoreThanAShortOne) {
  const DenseOf<float> x(400000, 2);
  fill(x, 0.1);
  EXPECT_NEAR(innerProducts(x, x)(0, 1) / (x.rows * square(x(0, 0))), 1, 2e-6);
}

TEST(Dense, ComplexProductsMatchPlainLoops) {
  Random random(2, 0);
  const auto filled = [&](int count) {
    std::vector<Complex> values(count);
    for (Complex& value : values) value = {random.next(), random.next()};
    return values;
  };
  for (const auto& [m, n, k] : {std::array{3, 2, 1}, {37, 9, 131}, {257, 257, 257}}) {
    const std::vector<Complex> a = filled(m * k);
    const std::vector<Complex> b = filled(k * n);
    std::vector<Complex> c = filled(m * n);
    const std::vector<Complex> before = c;
    gemm<Complex>('N', 'N', m, n, k, -1, a.data(), m, b.data(), k, 1, c.data(), m);
    double worst = 0;
    for (int i = 0; i < m * n; ++i) {
      Complex expected = before[i];
      for (int l = 0; l < k; ++l) expected -= a[l * m + i % m] * b[i / m * k + l];
      worst = std::max(worst, std::abs(c[i] - expected));
    }
    EXPECT_LT(worst, 1e-12) << m;
  }
}

TEST(Sparse, ProductsMatchTheEntriesAtEveryWidth) {
  const Model model = membrane(5, 4, false);
  const SparsePair pair{fromEntries(model.size, model.stiffness), fromEntries(model.size, model.mass)};
  for (const int width : {1, 2, 3, 8, 13, 32, 57}) {
    const Dense x = Random(3, width).block(model.size, width);
    const Dense expected = times(model.stiffness, x);
    add(-0.7, times(model.mass, x), expected);
    const Dense y(model.size, width);
    pair.apply(Mix::shifted(0.7), x.rowRange(0, 9), x.rowRange(9, 11), 0, y);
    EXPECT_LT(difference(y, expected), 1e-14) << width;
  }
}

TEST(Sparse, TheRowsOfANodeGiveTheSameProductTogether) {
  for (const int directions : {2, 3, 5}) {
    const Model model = withDirections(membrane(5, 4, false), directions);
    SparsePair pair{fromEntries(model.size, model.stiffness), fromEntries(model.size, model.mass)};
    const int head = 7 * directions + 1;  // It divides a node.
    for (Sparse* matrix : {&pair.stiffness, &pair.mass}) {
      canonicalise(*matrix);
      findKin(*matrix, head);
    }
    EXPECT_EQ(pair.stiffness.kin[0], directions == 2 ? Kinship::pair : Kinship::triple);
    EXPECT_EQ(pair.mass.kin[0], directions == 2 ? Kinship::none : Kinship::copies);
    for (const int width : {1, 8, 16, 45}) {
      const Dense x = Random(3, width).block(model.size, width);
      const Dense expected = times(model.stiffness, x);
      add(-0.7, times(model.mass, x), expected);
      const Dense y(model.size - 5, width);  // Its rows start and end inside nodes.
      pair.apply(Mix::shifted(0.7), clone(x.rowRange(0, head)), clone(x.rowRange(head, model.size - head)), 1, y);
      EXPECT_LT(difference(y, expected.rowRange(1, y.rows)), 1e-13) << directions << " x " << width;
    }
  }
}

TEST(Panels, WideningJoinsOnlyTheLeadingBlocks) {
  const Dense all = Random(4, 0).block(50, 96);
  Panels panels(all.rows);
  for (int first = 0; first < all.columns; first += 16) panels.append(clone(all.columnRange(first, 16)));
  panels.widen(40);
  EXPECT_EQ(mapped(panels.blocks(), [](const Block& block) { return block.columns; }), (std::vector{32, 32, 16, 16}));
  EXPECT_EQ(difference(panels.select(sequence(96)), all), 0);
}

TEST(Panels, ExtractAndTransformKeepTheVectors) {
  const Dense all = Random(4, 0).block(900, 45);
  Panels panels(all.rows);
  panels.append(clone(all.columnRange(0, 40)));
  panels.append(clone(all.columnRange(40, 5)));
  std::vector<bool> marked(45, false);
  marked[3] = marked[41] = true;
  EXPECT_EQ(difference(panels.extract(marked).select({0, 1}), selectColumns(all, {3, 41})), 0);
  const Dense coefficients = Random(4, 1).block(43, 20);
  const Dense expected = product(panels.select(sequence(43)), coefficients);
  transform(Field::real, panels, coefficients);
  ASSERT_EQ(panels.columns(), 20);
  EXPECT_LT(difference(panels.select(sequence(20)), expected), 1e-13);
}

TEST(Orthonormalise, FindsTheRankAndKeepsFaintDirections) {
  const Comm comm(MPI_COMM_WORLD);
  const Metric plain = euclidean(comm);
  Random random(5, comm.rank());
  const Orthonormalised known = orthonormalise(plain, {}, random.block(50, 4));
  // Six columns: the known space, plus two new directions of very different length.
  const Dense fresh = random.block(50, 2);
  scaleColumns(fresh, {1, 1e-9});
  const Dense block = product(known.vectors, Random(5, 100).block(4, 6));
  multiply(1, fresh, Op::plain, Random(5, 101).block(2, 6), Op::plain, 1, block);

  const Orthonormalised result = orthonormalise(plain, {{known.vectors}, {}}, clone(block), 1e-12);
  ASSERT_EQ(result.vectors.columns, 2);
  EXPECT_LT(difference(globalInnerProducts(comm, result.vectors, result.vectors), identity(2)), 1e-12);
  EXPECT_LT(largestMagnitude(globalInnerProducts(comm, known.vectors, result.vectors)), 1e-12);
  const Dense rebuilt = product(known.vectors, result.projections);
  multiply(1, result.vectors, Op::plain, result.factor, Op::plain, 1, rebuilt);
  EXPECT_LT(difference(rebuilt, block), 1e-12);
}

TEST(Orthonormalise, KeepsNoNoiseHoweverTheDirectionsAreMixed) {
  const Metric plain = euclidean(Comm());
  for (int seed = 0; seed < 500; ++seed) {
    Random random(seed, 0);
    const Dense directions = random.block(50, 2);
    scaleColumns(directions, {1, 1e-9});
    const Dense block = product(directions, random.block(2, 6));
    const Orthonormalised result = orthonormalise(plain, {}, clone(block), 1e-12);
    ASSERT_EQ(result.vectors.columns, 2) << "seed " << seed;
    ASSERT_LT(difference(product(result.vectors, result.factor), block), 1e-11) << "seed " << seed;
  }
}

TEST(Orthonormalise, ErrorsDoNotCompoundAlongAKrylovSequence) {
  constexpr int size = 60;
  const Metric plain = euclidean(Comm());
  std::vector<double> values(size);
  for (int i = 0; i < size; ++i) values[i] = 3 + static_cast<double>(i) / size;
  Panels basis(size);
  Dense next = Random(6, 0).block(size, 1);
  for (int step = 0; step < size; ++step) {
    basis.append(orthonormalise(plain, {basis.blocks(), {}}, std::move(next)).vectors);
    next = clone(basis.blocks().back().read());
    scaleRows(next, values);
  }
  const Dense all = basis.select(sequence(size));
  EXPECT_LT(difference(innerProducts(all, all), identity(size)), 1e-13);
}

TEST(Lapack, APencilWithASingularMassLosesItsNullSpace) {
  const Dense stiffness = denseOf(diagonal({6, 1, 5}).stiffness, 3);
  const DenseEigenpairs pairs = pencilEigenpairs(stiffness, denseOf(diagonal({3, 0, 5}).stiffness, 3), 1e-12);
  ASSERT_EQ(pairs.values.size(), 2U);
  EXPECT_NEAR(pairs.values[0], 1, 1e-14);
  EXPECT_NEAR(pairs.values[1], 2, 1e-14);
}

TEST(Exchange, FetchesRowsAndAddsThemBack) {
  const Comm comm(MPI_COMM_WORLD);
  const int last = 2 * comm.size() - 1;
  const Exchange exchange(comm, comm.offsets(2), {last, 0});
  EXPECT_EQ(exchange.extended(std::vector{20 * comm.rank(), 20 * comm.rank() + 10}),
            (std::vector{20 * comm.rank(), 20 * comm.rank() + 10, 10 * last, 0}));
  const Dense owned = zeros(2, 2);
  exchange.addBack(identity(2), owned);
  EXPECT_EQ(owned(0, 1), comm.rank() == 0 ? comm.size() : 0);
  EXPECT_EQ(owned(1, 0), comm.rank() == comm.size() - 1 ? comm.size() : 0);
}

}  // namespace
}  // namespace RFDDES::Test
