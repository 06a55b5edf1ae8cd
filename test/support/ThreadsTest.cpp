#include <dlfcn.h>
#include <gtest/gtest.h>

#include <Kokkos_Macros.hpp>
#include <atomic>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include "common/Harness.hpp"
#include "support/OneThread.hpp"
#include "support/Parallel.hpp"

namespace RFDDES::Test {
namespace {

TEST(ParallelFor, RunsOnAllThreadsAtOnce) {
#ifdef KOKKOS_ENABLE_OPENMP
  if (const char* asked = std::getenv("OMP_NUM_THREADS")) {
    EXPECT_EQ(threadCount(), std::stoi(asked));
  }
#endif
  // No call returns until all have started.
  std::atomic<int> started{0};
  parallelFor("test", threadCount(), [&](int /*piece*/) {
    for (++started; started < threadCount();) std::this_thread::yield();
  });
  EXPECT_EQ(started, threadCount());
}

TEST(ParallelFor, NestsAndPassesOnAnException) {
  std::atomic<int> sum{0};
  parallelFor("outer", 5, [&](int i) { parallelFor("inner", 7, [&](int j) { sum += i * j; }); });
  EXPECT_EQ(sum, 10 * 21);
  const auto failOnce = [](int j) {
    if (j == 3) throw std::domain_error("three");
  };
  EXPECT_THROW(parallelFor("failing", 8, failOnce), std::domain_error);
  EXPECT_FALSE(inParallelFor());
}

TEST(Strips, CoverEveryRowOnce) {
  for (const int rows : {0, 1, 64, 65, 12345, 1000001}) {
    std::vector<int> visits(rows, 0);
    Strips(rows, 1000).forEach([&](int first, int height) {
      for (int i = first; i < first + height; ++i) ++visits.at(i);
    });
    EXPECT_EQ(std::count(visits.begin(), visits.end(), 1), rows);
  }
  EXPECT_GT(Strips(12345, 1000).count(), 1);
}

TEST(OpenBlas, HasOneThreadDuringASolveAndItsOwnNumberAfter) {
  const ThreadControl control = isOpenBlasOnOpenMp() ? openMpThreads : openBlasThreads;
  const auto get = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, control.get));
  const auto set = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, control.set));
  if (get == nullptr) GTEST_SKIP() << "The BLAS is not OpenBLAS.";
  const int before = get();
  set(2);
  const int given = get();
  Job job(grid({20, 21}), interval(0, 1));
  job.solver.setProgressHandler([&](const std::string& line) { EXPECT_EQ(get(), 1) << line; });
  EXPECT_TRUE(job.solve().report.converged);
  EXPECT_EQ(get(), given);
  set(before);
}

}  // namespace
}  // namespace RFDDES::Test
