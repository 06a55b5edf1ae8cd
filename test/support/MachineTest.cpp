// The memory of a rank, on made-up trees of control groups.
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "support/Machine.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

namespace fs = std::filesystem;

/// Each rank has a /proc of its own, and all share one /sys.
class ControlGroups : public testing::Test {
 protected:
  ControlGroups() {
    comm.broadcast(top, 0);
    root = text(top, "/rank", comm.rank());
    fs::create_directories(root + "/proc/self");
    fs::create_directory_symlink(top + "/sys", root + "/sys");
  }
  ~ControlGroups() override {
    MPI_Barrier(comm.raw());
    if (comm.rank() == 0) fs::remove_all(top);
  }

  void join(const std::string& memberships) const { std::ofstream(root + "/proc/self/cgroup") << memberships; }

  void limit(const std::string& file, const std::string& value) const {
    const fs::path path = top + "/sys/fs/cgroup/" + file;
    if (comm.rank() == 0) {
      fs::create_directories(path.parent_path());
      std::ofstream(path) << value << '\n';
    }
    MPI_Barrier(comm.raw());
  }

  Comm comm{MPI_COMM_WORLD};
  std::string top = fs::temp_directory_path() / text("rfddes-groups-", getpid());
  std::string root;
};

TEST_F(ControlGroups, TheLeastLimitOfAllAncestorsCountsInVersion2) {
  join("0::/slurm/job_7/step_0/user\n");
  limit("slurm/memory.max", "9000000");
  limit("slurm/job_7/memory.max", "6000000");
  limit("slurm/job_7/step_0/memory.max", "max");
  limit("slurm/job_8/memory.max", "1000");
  EXPECT_EQ(freeMemoryPerRank(comm, root), 6e6 / comm.size());
}

TEST_F(ControlGroups, WhatIsInUseIsNotFreeButCachedFilesAre) {
  join("0::/job\n");
  limit("job/memory.max", "9000000");
  limit("job/memory.current", "5000000");
  limit("job/memory.stat", "anon 3000000\ninactive_file 1500000\nactive_file 500000");
  EXPECT_EQ(freeMemoryPerRank(comm, root), 6e6 / comm.size());
  std::ofstream(root + "/proc/meminfo") << "MemTotal: 9000 kB\nMemAvailable: 3000 kB\n";
  EXPECT_EQ(freeMemoryPerRank(comm, root), 3000.0 * 1024 / comm.size());
}

TEST_F(ControlGroups, AndInVersion1) {
  join("5:cpu,cpuacct:/other\n4:memory:/slurm/uid_1/job_7/step_0\n0::/\n");
  limit("memory/memory.limit_in_bytes", "9223372036854771712");
  limit("memory/slurm/uid_1/job_7/memory.limit_in_bytes", "6000000");
  limit("memory/other/memory.limit_in_bytes", "1000");
  EXPECT_EQ(freeMemoryPerRank(comm, root), 6e6 / comm.size());
}

TEST_F(ControlGroups, AContainerSeesItsGroupAsTheRoot) {
  join("4:memory:/docker/abc\n");
  limit("memory/memory.limit_in_bytes", "6000000");
  EXPECT_EQ(freeMemoryPerRank(comm, root), 6e6 / comm.size());
}

TEST_F(ControlGroups, TheLimitOfOneTaskIsNotDivided) {
  join(text("0::/job/task_", comm.rank(), "\n"));
  for (int rank = 0; rank < comm.size(); ++rank) limit(text("job/task_", rank, "/memory.max"), "6000000");
  EXPECT_EQ(freeMemoryPerRank(comm, root), 6e6);
}

}  // namespace
}  // namespace RFDDES::Test
