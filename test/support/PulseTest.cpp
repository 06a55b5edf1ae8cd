#include <gtest/gtest.h>

#include <thread>

#include "support/Monitor.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"
#include "support/Pulse.hpp"

namespace RFDDES::Test {
namespace {

TEST(Pulse, ComesFromCommunicationAndLoopsButOnlyOnItsThreadAndOutsideKernels) {
  const Comm comm(MPI_COMM_WORLD);
  const auto caller = std::this_thread::get_id();
  int pulses = 0;
  const Pulse always(0, [&] {
    ++pulses;
    EXPECT_EQ(std::this_thread::get_id(), caller);
    EXPECT_FALSE(inParallelFor());
  });
  EXPECT_EQ(comm.total(1), comm.size());
  EXPECT_EQ(pulses, 1);
  std::thread(pulse).join();
  EXPECT_EQ(pulses, 1);

  std::vector<int> calls(5, 0);
  parallelFor("test", length(calls), [&](int j) {
    ++calls[j];
    pulse();
  });
  EXPECT_EQ(calls, std::vector<int>(5, 1));
  EXPECT_EQ(pulses, 1 + (threadCount() == 1 ? 5 : 1));
}

TEST(Pulse, WaitsForItsSilence) {
  const Pulse never(infinity, [] { ADD_FAILURE() << "It spoke."; });
  EXPECT_FALSE(Pulse::due());
  pulse();
}

TEST(Monitor, KnowsTheInnermostPhase) {
  Monitor monitor;
  monitor.phase("outer", [&] {
    monitor.phase("inner", [&] { EXPECT_EQ(monitor.runningPhase(), "inner"); });
    EXPECT_EQ(monitor.runningPhase(), "outer");
  });
  EXPECT_EQ(monitor.runningPhase(), "");
}

}  // namespace
}  // namespace RFDDES::Test
