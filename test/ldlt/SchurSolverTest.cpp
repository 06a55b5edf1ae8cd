#include <gtest/gtest.h>

#include <cmath>
#include <memory>

#include "amesos2/Mumps.hpp"
#include "amesos2/SchurSolver.hpp"
#include "common/Models.hpp"
#include "common/Reference.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"
#include "symbolic/Ordering.hpp"

namespace RFDDES::Test {
namespace {

TEST(SchurSolver, CountsAndSolvesWhereARankHasNoRows) {
  const Comm comm(MPI_COMM_WORLD);
  // The last rank has all of [2+i 1; 1 -3+i].
  const int owned = comm.rank() + 1 == comm.size() ? 2 : 0;
  const SchurPattern pattern(comm, owned > 0 ? Graph{{0, 2, 3}, {1, 0, 1}} : Graph());
  const auto own = [&](auto values) { return owned > 0 ? values : decltype(values)(); };
  EXPECT_FALSE(SchurSolver<double>(pattern, own(std::vector<double>{0, 0, 1})).regular());
  EXPECT_EQ(SchurSolver<double>(pattern, own(std::vector<double>{1, 2, -3})).negatives(), 1);

  for (const std::string& name : schurSolverNames()) {
    SCOPED_TRACE(name);
    const SchurSolver<Complex> solver(pattern, own(std::vector<Complex>{1, {2, 1}, {-3, 1}}), name);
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

/// Each rank has a consecutive part of a chain with -1 beside its diagonal.
class Chain {
 public:
  Chain(const Comm& comm, int owned) : first_(comm.rank() * owned), size_(owned * comm.size()) {
    for (int i = first_; i < first_ + owned; rows_.endRow(), ++i) {
      for (int j = i; j < std::min(i + 2, size_); ++j) rows_.index.push_back(j);
    }
    pattern_ = std::make_unique<SchurPattern>(comm, rows_);
  }

  template <class T>
  [[nodiscard]] std::unique_ptr<SchurSolver<T>> factor(T diagonal, const std::string& name) const {
    std::vector<T> values(rows_.index.size(), -1);
    for (int i = 0; i < rows_.rows(); ++i) values[rows_.start[i]] = diagonal;
    return std::make_unique<SchurSolver<T>>(*pattern_, values, name);
  }

  /// The mean error in solving for the first eigenvectors.
  [[nodiscard]] double error(const SchurSolver<Complex>& solver, Complex diagonal, int loads) const {
    const double angle = std::acos(-1.0) / (size_ + 1);
    const auto wave = [&](int i, int k) { return std::sin((first_ + i + 1) * (k + 1) * angle); };
    const Dense x = zeros(rows_.rows(), 2 * loads);
    for (int i = 0; i < x.rows * loads; ++i) x(i / loads, i % loads) = wave(i / loads, i % loads);
    solver.solve(x);
    double sum = 0;
    for (int k = 0; k < loads; ++k) {
      const Complex eigenvalue = diagonal - 2 * std::cos((k + 1) * angle);
      for (int i = 0; i < x.rows; ++i) sum += std::abs(Complex(x(i, k), x(i, loads + k)) * eigenvalue - wave(i, k));
    }
    return sum / x.rows / loads;
  }

 private:
  int first_;
  int size_;
  Graph rows_;
  std::unique_ptr<SchurPattern> pattern_;
};

TEST(SchurSolver, EachSolvesPoleAfterPoleOnAMatrixThatSpansTheRanks) {
  const Comm comm(MPI_COMM_WORLD);
  for (const std::string& name : schurSolverNames()) {
    // MUMPS needs this many to leave rank 0. A dense solver would take long over them.
    const Chain chain(comm, name == mumpsName ? 2600 : 150);
    const auto kept = chain.factor(Complex(-1, 2), name);
    for (const Complex diagonal : {Complex(1, 0.5), Complex(0.5, 1)}) {
      const auto solver = chain.factor(diagonal, name);
      for (const int loads : {3, 1, 5}) {
        EXPECT_LT(chain.error(*solver, diagonal, loads), 1e-13) << name << " with " << loads << " loads";
      }
    }
    EXPECT_LT(chain.error(*kept, Complex(-1, 2), 2), 1e-13) << name;
  }
  EXPECT_EQ(Chain(comm, 2700).factor(1.0, mumpsName)->negatives(), 900 * comm.size());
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
      rows.push_back(i);
      columns.push_back(matrix.index[k]);
      values.push_back(matrix.value[k] - (matrix.index[k] == i ? shift : 0));
    }
  }
  const std::vector<int> order = nestedDissection(matrix, model.size);
  Mumps<double> mumps(comm, 0);
  mumps.analyse(model.size, rows, columns, &order);
  ASSERT_TRUE(mumps.factor(values));
  EXPECT_EQ(mumps.negatives(), length(within(gridSpectrum({14, 15, 16}), 0, shift)));
  if (comm.size() == 1) {  // On more ranks MUMPS adds a margin of its own.
    EXPECT_GT(mumps.retries(), 0);
  }
}

}  // namespace
}  // namespace RFDDES::Test
