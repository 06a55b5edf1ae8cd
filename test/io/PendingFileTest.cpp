#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "Fixtures.hpp"
#include "io/Collective.hpp"
#include "io/write/PendingFile.hpp"

namespace RFDDES::Testing {
namespace {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;

class PendingFileTest : public testing::TestWithParam<PendingFile::Staging> {
 protected:
  PendingFile open(const std::string& name) {
    return {resolveDestination(folder.path(name)), MPI_COMM_WORLD, GetParam()};
  }

  Folder folder;
  int rank = rankIn(MPI_COMM_WORLD);
  int ranks = ranksIn(MPI_COMM_WORLD);
};

TEST_P(PendingFileTest, TheOldFileStaysUntilTheCommit) {
  fs::permissions(folder.write("out", "the old result"), fs::perms::owner_read | fs::perms::owner_write);
  PendingFile file = open("out");
  file.writeAt(rank, std::string(1, static_cast<char>('a' + rank)));
  file.finishWriting();
  EXPECT_EQ(folder.read("out"), "the old result");
  file.commit();
  EXPECT_EQ(folder.read("out"), std::string("abcdefghijklmnopqrstuvwxyz").substr(0, ranks));
  EXPECT_EQ(folder.names(), Names{"out"});
  EXPECT_EQ(fs::status(folder.path("out")).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_P(PendingFileTest, AWriteThatFailsOnOneRankFailsOnAllAndLeavesNoTrace) {
  folder.write("out", "the old result");
  rlimit original{};
  getrlimit(RLIMIT_FSIZE, &original);
  const rlimit tight{1 << 26, original.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  {
    const PendingFile file = open("out");
    const auto write = [&] { file.writeAt(rank == ranks - 1 ? tight.rlim_cur - 1 : 0, "new"); };
    EXPECT_THROW(runTogether(MPI_COMM_WORLD, write), std::runtime_error);
  }
  setrlimit(RLIMIT_FSIZE, &original);
  std::signal(SIGXFSZ, handler);
  EXPECT_EQ(folder.read("out"), "the old result");
  EXPECT_EQ(folder.names(), Names{"out"});
}

TEST_P(PendingFileTest, ALinkSurvivesEvenIfItsTargetIsNew) {
  runOnFirstRank(MPI_COMM_WORLD, [&] { fs::create_symlink("target", folder.path("link")); });
  PendingFile file = open("link");
  file.writeAt(0, "new");
  file.commit();
  EXPECT_TRUE(fs::is_symlink(folder.path("link")));
  EXPECT_EQ(folder.read("target"), "new");
}

INSTANTIATE_TEST_SUITE_P(Staging, PendingFileTest,
                         testing::Values(PendingFile::Staging::namelessIfPossible, PendingFile::Staging::named));

TEST(TemporaryName, ASignalRemovesTheFileAndStillEndsTheProcess) {
  const Folder folder;
  const std::string path = folder.write("temporary", "half a result");
  runOnFirstRank(MPI_COMM_WORLD, [&] {
    const pid_t child = fork();
    if (child == 0) {
      const TemporaryName name(path);
      std::raise(SIGTERM);
      _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM);
  });
  EXPECT_EQ(folder.names(), Names{});
}

TEST(Destination, PathsThatCannotBeWritten) {
  const Folder folder;
  folder.write("file", "");
  runOnFirstRank(MPI_COMM_WORLD, [&] { fs::create_symlink("loop", folder.path("loop")); });
  for (const char* name : {".", "none/out", "none/", "file/out", "loop"}) {
    EXPECT_TRUE(refuses([&] { resolveDestination(folder.path(name)); }, "cannot be written")) << name;
  }
}

TEST(Destination, DevicesAreNeverReplaced) {
  EXPECT_EQ(resolveDestination("/dev/stdout").kind, Destination::Kind::standardOutput);
  EXPECT_NE(resolveDestination("/dev/null").kind, Destination::Kind::file);
}

TEST(Destination, OneFileUnderTwoNames) {
  const Folder folder;
  const std::string input = folder.write("input", "");
  runOnFirstRank(MPI_COMM_WORLD, [&] {
    fs::create_hard_link(input, folder.path("hard"));
    fs::create_symlink("new", folder.path("soft"));
  });
  const auto at = [&](const char* name) { return resolveDestination(folder.path(name)); };
  EXPECT_TRUE(refuses([&] { refuseClashes({at("hard")}, {input}); }, "are the same file"));
  EXPECT_TRUE(refuses([&] { refuseClashes({at("./new"), at("soft")}, {input}); }, "are the same file"));
  EXPECT_NO_THROW(
      refuseClashes({at("new"), resolveDestination("/dev/null"), resolveDestination("/dev/null")}, {input}));
}

}  // namespace
}  // namespace RFDDES::Testing
