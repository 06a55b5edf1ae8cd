#include <gtest/gtest.h>

#include <stdexcept>

#include "RFDDES_Errors.hpp"
#include "cli/Outcome.hpp"
#include "io/Collective.hpp"

namespace RFDDES {
namespace {

/// The status, and what this rank printed.
std::pair<ExitStatus, std::string> endOf(const std::function<ExitStatus()>& work) {
  testing::internal::CaptureStderr();
  const ExitStatus status = runToCommonEnd(MPI_COMM_WORLD, 100, work);
  return {status, testing::internal::GetCapturedStderr()};
}

TEST(Outcome, AStatusPassesThrough) {
  EXPECT_EQ(endOf([] { return ExitStatus::unconverged; }), std::pair(ExitStatus::unconverged, std::string()));
}

TEST(Outcome, AnErrorOfAllRanksIsPrintedOnce) {
  const auto [status, printed] = endOf([]() -> ExitStatus { throw InputError("bad \x1B[2J input"); });
  EXPECT_EQ(status, ExitStatus::badInput);
  EXPECT_EQ(printed, rankIn(MPI_COMM_WORLD) == 0 ? "rfddes: error: bad ?[2J input\n" : "");
}

TEST(Outcome, AnErrorOfOneRankFailsAll) {
  const bool isLast = rankIn(MPI_COMM_WORLD) == ranksIn(MPI_COMM_WORLD) - 1;
  const auto [status, printed] =
      endOf([&] { return isLast ? throw std::runtime_error("lost") : ExitStatus::converged; });
  EXPECT_EQ(status, ExitStatus::failed);
  EXPECT_EQ(printed, isLast ? "rfddes: error: lost\n" : "");
}

}  // namespace
}  // namespace RFDDES
