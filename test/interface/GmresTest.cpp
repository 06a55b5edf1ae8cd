#include <gtest/gtest.h>

#include "common/Reference.hpp"
#include "interface/Gmres.hpp"
#include "kernels/Random.hpp"

namespace RFDDES::Test {
namespace {

const BlockMap unchanged = [](const View& x, const View& y) { copy(x, y); };

TEST(Gmres, SolvesWithAnEmptyRank) {
  const Comm comm(MPI_COMM_WORLD);
  const int rows = comm.rank() == 1 ? 0 : 200;
  std::vector<double> diagonal(rows);
  for (int i = 0; i < rows; ++i) diagonal[i] = 1 + 0.01 * i;
  const BlockMap matrix = [&](const View& x, const View& y) {
    copy(x, y);
    scaleRows(y, diagonal);
  };
  const Dense load = Random(1, comm.rank()).block(rows, 3);
  const Dense x = clone(load);
  EXPECT_TRUE(gmres(comm, matrix, unchanged, x, 1e-10).converged);
  scaleRows(x, diagonal);
  EXPECT_LT(difference(x, load), 1e-8);
}

TEST(Gmres, PrintsNothingWhenItsOperatorThrows) {
  const Comm comm(MPI_COMM_WORLD);
  int products = 0;
  const BlockMap failing = [&](const View& x, const View& y) {
    if (++products > 1) throw std::range_error("in the iteration");
    copy(x, y);
  };
  testing::internal::CaptureStdout();
  EXPECT_THROW(gmres(comm, failing, unchanged, Random(1, comm.rank()).block(200, 2), 1e-10), std::range_error);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
}

}  // namespace
}  // namespace RFDDES::Test
