#include <gtest/gtest.h>

#include <algorithm>

#include "common/Reference.hpp"
#include "factor/DenseSchur.hpp"
#include "factor/Mumps.hpp"
#include "factor/Ordering.hpp"
#include "factor/PartialFactor.hpp"
#include "factor/SchurSolver.hpp"
#include "factor/Sweep.hpp"
#include "kernels/Random.hpp"
#include "support/Numbers.hpp"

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

TEST(DenseSchur, PivotsOnAZeroDiagonalAndSumsTheRanks) {
  const Comm comm(MPI_COMM_WORLD);
  constexpr int size = 130;
  const Dense matrix = Random(7, 0).block(size, size);
  add(1, transposed(matrix), matrix);
  for (int i = 0; i < size; ++i) matrix(i, i) = 0;
  std::vector<int> numbers = sequence(size);
  std::rotate(numbers.begin(), numbers.begin() + 7 * comm.rank(), numbers.end());
  std::vector<double> share;
  for (int j = 0; j < size; ++j) {
    for (int i = j; i < size; ++i) share.push_back(matrix(numbers[i], numbers[j]) / comm.size());
  }
  const DenseSchur factor(comm, size, numbers, share);
  const std::vector<double> values = symmetricEigenpairs(matrix).values;
  EXPECT_EQ(factor.negatives(), std::count_if(values.begin(), values.end(), [](double v) { return v < 0; }));

  const Dense expected = Random(7, 1).block(size, 5);
  const Dense x = selectRows(product(matrix, expected), numbers);
  scale(x, 1.0 / comm.size());
  factor.solve(x);
  EXPECT_LT(difference(x, selectRows(expected, numbers)), 1e-10);
  EXPECT_FALSE(DenseSchur(comm, 2, {0, 1}, {1, 1, 1}).regular());
}

TEST(PartialFactor, ReportsAZeroPivot) {
  const Ordered ordered(diagonal({1, 2, 3}), 0);
  Triangle<double> schur;
  EXPECT_FALSE(PartialFactor<double>(ordered.tree, {ordered.pair, 1, -2}, schur).regular());
}

TEST(SchurSolver, SumsOverlappingContributionsAndSolvesComplexSystems) {
  const Comm comm(MPI_COMM_WORLD);
  // Every rank contributes to [2+i 1; 1 -3+i], whose unknowns belong to rank 0.
  Graph pattern;
  pattern.start = {0, 2, 3};
  pattern.index = {0, 1, 1};
  const int owned = comm.rank() == 0 ? 2 : 0;
  const SchurPattern shared(comm, {0, 1}, owned, pattern);
  const double share = 1.0 / comm.size();
  EXPECT_EQ(SchurSolver<double>(shared, {2 * share, share, -3 * share}).negatives(), 1);
  EXPECT_FALSE(SchurSolver<double>(shared, {0, 0, share}).regular());

  for (const std::string& name : schurSolverNames()) {
    SCOPED_TRACE(name);
    const SchurSolver<Complex> solver(shared, {Complex(2, 1) * share, share, Complex(-3, 1) * share}, name);
    const Dense x = zeros(owned, 2);
    if (owned > 0) x(0, 0) = 1;
    solver.solve(x);
    const Complex determinant = Complex(2, 1) * Complex(-3, 1) - 1.0;
    if (owned > 0) {
      EXPECT_LT(std::abs(Complex(x(0, 0), x(0, 1)) - Complex(-3, 1) / determinant), 1e-15);
      EXPECT_LT(std::abs(Complex(x(1, 0), x(1, 1)) + 1.0 / determinant), 1e-15);
    }
  }
}

/// Each rank gets a consecutive part of a chain with `diagonal` on its diagonal and -1 beside it.
template <class T>
std::unique_ptr<SchurSolver<T>> factorChain(const Comm& comm, int owned, T diagonal, const std::string& name) {
  const int touched = owned + (comm.rank() + 1 < comm.size() ? 1 : 0);
  std::vector<int> numbers = sequence(touched);
  for (int& number : numbers) number += comm.rank() * owned;
  Graph pattern;
  std::vector<T> values;
  for (int i = 0; i < touched; pattern.endRow(), ++i) {
    for (int j = i; j < std::min(i + 2, touched); ++j) {
      pattern.index.push_back(j);
      values.push_back(j > i ? -1 : i < owned ? diagonal : 0);
    }
  }
  return std::make_unique<SchurSolver<T>>(SchurPattern(comm, numbers, owned, pattern), values, name);
}

TEST(SchurSolver, EachSolvesAMatrixThatSpansTheRanksForAnyNumberOfLoads) {
  const Comm comm(MPI_COMM_WORLD);
  const double pi = std::acos(-1.0);
  const Complex diagonal(1, 0.5);
  for (const std::string& name : schurSolverNames()) {
    // MUMPS needs this many to leave rank 0. A dense solver would take long over them.
    const int owned = name == mumpsName ? 2600 : 150;
    const int size = owned * comm.size();
    const auto solver = factorChain(comm, owned, diagonal, name);
    for (const int loads : {3, 1, 5}) {
      const auto wave = [&](int i, int k) {
        return std::sin((comm.rank() * owned + i + 1) * (k + 1) * pi / (size + 1));
      };
      const Dense x = zeros(owned, 2 * loads);
      for (int i = 0; i < owned * loads; ++i) x(i / loads, i % loads) = wave(i / loads, i % loads);
      solver->solve(x);
      double error = 0;
      for (int k = 0; k < loads; ++k) {
        const Complex eigenvalue = diagonal - 2 * std::cos((k + 1) * pi / (size + 1));
        for (int i = 0; i < owned; ++i) error += std::abs(Complex(x(i, k), x(i, loads + k)) * eigenvalue - wave(i, k));
      }
      EXPECT_LT(error, 1e-13 * owned * loads) << name << " with " << loads << " loads";
    }
  }
  EXPECT_EQ(factorChain(comm, 2700, 1.0, mumpsName)->negatives(), 900 * comm.size());
}

TEST(Mumps, RetriesWhenDelayedPivotsOverflowTheWorkspace) {
  // Near the middle of its spectrum a grid has almost no diagonal, so most pivots are delayed.
  const Comm comm(MPI_COMM_WORLD);
  const Model model = grid({14, 15, 16});
  const double shift = 6 + 1e-7;
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<double> values;
  Sparse matrix = fromEntries(model.size, model.stiffness);
  canonicalise(matrix);
  for (int i = comm.rank(); i < model.size; i += comm.size()) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1] && matrix.index[k] <= i; ++k) {
      rows.push_back(i + 1);
      columns.push_back(matrix.index[k] + 1);
      values.push_back(matrix.value[k] - (matrix.index[k] == i ? shift : 0));
    }
  }
  std::vector<int> positions = inverse(nestedDissection(matrix, model.size));
  for (int& position : positions) ++position;
  Mumps<double> mumps(comm, 0);
  mumps.analyse(model.size, rows, columns, positions);
  ASSERT_TRUE(mumps.factor(values));
  EXPECT_EQ(mumps.negatives(), length(within(gridSpectrum({14, 15, 16}), 0, shift)));
  if (comm.size() == 1) {  // On more ranks MUMPS adds a margin of its own.
    EXPECT_GT(mumps.retries(), 0);
  }
}

}  // namespace
}  // namespace RFDDES::Test
