// The elimination between ranks, on sums of random blocks.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <memory>

#include "kernels/Random.hpp"
#include "ldlt/SharedFactor.hpp"
#include "support/Lists.hpp"

namespace RFDDES::Test {
namespace {

/// The ranks stand in a row, with a separator between each two and some unknowns that all of them touch.
class Sum {
 public:
  Sum(int each, int pivoted, int largestTile = largestOnOneRank)
      : size_(std::max(1, comm.size() - 1) * each + pivoted), whole_(zeros(size_, size_)) {
    for (int rank = 0; rank < comm.size(); ++rank) {
      // They descend, so that the factor has to put them in order.
      std::vector<SharedUnknown> unknowns;
      for (int k = size_ - 1; k >= 0; --k) {
        const int left = k / each;
        if (k >= size_ - pivoted) {
          unknowns.push_back({SharedUnknown::pivoted, k});
        } else if (left == rank || left + 1 == rank) {
          unknowns.push_back({SharedUnknown::depthOf(left, std::min(left + 1, comm.size() - 1), comm.size()), k});
        }
      }
      const std::vector<int> numbers = mapped(unknowns, [](const SharedUnknown& unknown) { return unknown.number; });
      Dense block = Random(5, rank).block(length(numbers), length(numbers));
      mirrorUpper(block);
      for (int i = 0; i < block.rows; ++i) {
        if (unknowns[i].depth == SharedUnknown::pivoted) block(i, i) = 0;
        for (int j = 0; j < block.rows; ++j) whole_(numbers[i], numbers[j]) += block(i, j);
      }
      if (rank != comm.rank()) continue;
      numbers_ = numbers;
      block_ = std::move(block);
      unknowns_ = unknowns;
    }
    tree_ = std::make_unique<SharedTree>(comm, unknowns_, largestTile);
  }

  /// Of `multiple` times the sum, with `shift` on the diagonal of each block.
  template <class T>
  [[nodiscard]] std::unique_ptr<SharedFactor<T>> factor(double multiple, T shift,
                                                        const std::string& solver = mumpsName) {
    Triangle<T> block(block_.rows);
    for (int j = 0; j < block.size; ++j) {
      for (int i = j; i < block.size; ++i) block(i, j) = multiple * block_(i, j) + (i == j ? shift : T{});
    }
    return std::make_unique<SharedFactor<T>>(*tree_, std::move(block), std::vector<double>(block_.rows, 1), top_,
                                             solver);
  }

  /// A random solution on this rank's unknowns, and what the factor makes of its load.
  template <class T>
  [[nodiscard]] std::array<Dense, 2> solutions(const SharedFactor<T>& factor, T shift, int width) const {
    Dense expected = selectRows(Random(6, 0).block(size_, Planes<T>::count * width), numbers_);
    Dense x = product(block_, expected);
    const Planes<T> load(x);
    for (int i = 0; i < x.rows; ++i) {
      for (int j = 0; j < width; ++j) load.set(i, j, load(i, j) + shift * Planes<T>(expected)(i, j));
    }
    factor.solve(x);
    return {std::move(expected), std::move(x)};
  }

  [[nodiscard]] long long negatives() const {
    const std::vector<double> values = symmetricEigenpairs(whole_, comm).values;
    return std::count_if(values.begin(), values.end(), [](double value) { return value < 0; });
  }

  Comm comm{MPI_COMM_WORLD};

 private:
  int size_;
  Dense whole_;
  std::vector<SharedUnknown> unknowns_;
  std::vector<int> numbers_;
  Dense block_;
  std::unique_ptr<SharedTree> tree_;
  std::shared_ptr<const SharedTop> top_;
};

double distance(const View& a, const View& b) {
  const Dense difference = clone(a);
  add(-1, b, difference);
  return largestMagnitude(difference);
}

TEST(SharedFactor, CountsAndSolvesAnIndefiniteSum) {
  // The last one leaves its pivoted unknowns to MUMPS.
  for (const auto& [each, pivoted, largestTile] :
       {std::array{1, 0, 1000}, {7, 3, 1000}, {140, 20, 1000}, {310, 0, 1000}, {290, 40, 100}}) {
    SCOPED_TRACE(each);
    Sum sum(each, pivoted, largestTile);
    const auto factor = sum.factor(1, 0.0);
    ASSERT_TRUE(factor->regular());
    EXPECT_EQ(factor->negatives(), sum.negatives());
    for (const int width : {1, 19}) {
      const auto [expected, found] = sum.solutions(*factor, 0.0, width);
      EXPECT_LT(distance(expected, found), 1e-7);
    }
  }
}

TEST(SharedFactor, SaysWhetherASingularTileWasTheLast) {
  Sum small(5, 2);
  const auto factor = small.factor(0, 0.0);
  EXPECT_FALSE(factor->regular());
  EXPECT_EQ(factor->condensed(), small.comm.size() <= 2);
  EXPECT_FALSE(Sum(300, 0).factor(0, 0.0)->condensed());
}

TEST(SharedFactor, HandsAComplexTopToEverySchurSolver) {
  Sum sum(230, 10);
  for (const std::string& name : schurSolverNames()) {
    for (const Complex shift : {Complex(0.3, 1), Complex(-2, 0.5)}) {
      const auto factor = sum.factor(1, shift, name);
      ASSERT_TRUE(factor->regular()) << name;
      const auto [expected, found] = sum.solutions(*factor, shift, 5);
      EXPECT_LT(distance(expected, found), 1e-10) << name;
    }
  }
}

TEST(SharedFactor, HandsOverARealAndAComplexTopOfOneTree) {
  Sum sum(290, 40, 100);
  const auto real = sum.factor(1, 0.0);
  const auto complex = sum.factor(1, Complex(0.3, 1));
  const auto [expected, found] = sum.solutions(*complex, Complex(0.3, 1), 3);
  EXPECT_LT(distance(expected, found), 1e-10);
  const auto [realExpected, realFound] = sum.solutions(*real, 0.0, 3);
  EXPECT_LT(distance(realExpected, realFound), 1e-7);
}

TEST(SharedFactor, RepeatsBitForBit) {
  const auto solve = [](auto shift) {
    Sum sum(300, 4);
    return std::move(sum.solutions(*sum.factor(1, shift), shift, 16)[1]);
  };
  const Dense real = solve(0.5);
  const Dense complex = solve(Complex(0.5, 1));
  for (int again = 0; again < 3; ++again) {
    EXPECT_EQ(distance(solve(0.5), real), 0);
    EXPECT_EQ(distance(solve(Complex(0.5, 1)), complex), 0);
  }
}

}  // namespace
}  // namespace RFDDES::Test
