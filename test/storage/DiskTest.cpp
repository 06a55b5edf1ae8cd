// Whole solves with so little memory that factors and vectors go to disk, and with faults there.
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <filesystem>
#include <functional>

#include "common/Kinds.hpp"
#include "support/Comm.hpp"

namespace RFDDES::Test {
namespace {

namespace fs = std::filesystem;

template <class Error>
std::string messageOf(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

bool says(const std::string& message, const std::string& words) {
  return message.find(words) != std::string::npos;
}

class Disk : public testing::Test {
 protected:
  Disk() { fs::create_directories(folder); }
  ~Disk() override { fs::remove_all(folder); }

  /// Room for so many vectors, which is less than the solver keeps free to work in.
  [[nodiscard]] Parameters cramped(Parameters parameters, const Model& model, double vectors = 140) const {
    const double rows = std::ceil(1.1 * model.size / worldSize());
    return parameters.set("Memory Limit", 8 * vectors * rows / (1 << 30)).set("Scratch Folder", folder);
  }

  /// Runs `harm` on the last rank's scratch file whenever a slice is handed over.
  void harmOnceWritten(Solver& solver, const std::function<void(int)>& harm) const {
    solver.setSliceHandler([this, harm](const std::vector<double>& /*values*/, const MultiVector& /*vectors*/) {
      for (const auto& entry : fs::directory_iterator("/proc/self/fd")) {
        std::error_code closed;
        if (world.rank() + 1 == world.size() && fs::read_symlink(entry, closed).parent_path() == folder)
          harm(std::stoi(entry.path().filename()));
      }
    });
  }

  Comm world{MPI_COMM_WORLD};
  std::string folder = fs::canonical(fs::temp_directory_path()) / text("rfddes-disk-", getpid());
  Model sheet = membrane(31, 26, false);
  std::vector<double> spectrum = membraneSpectrum(31, 26, false);
  double top = (spectrum[23] + spectrum[24]) / 2;
};

TEST_F(Disk, ServesEveryMethod) {
  for (const std::string method : {"auto", "rf-ddes", "rf-krylov", "amls", "recursion"}) {
    Parameters parameters = cramped(interval(0, top, method == "recursion" ? "rf-ddes" : method), sheet);
    if (method == "recursion") parameters.set("Recursion", "always").set("Convergence Tolerance", 1e-4);
    const Outcome outcome = Job(sheet, parameters.set("Subdomains", 6)).solve();
    EXPECT_EQ(faultOf(sheet, within(spectrum, 0, top), outcome, method == "recursion" ? 1e-4 : 1e-8), "") << method;
    EXPECT_EQ(outcome.report.method, method == "auto" ? "shift-invert" : method == "recursion" ? "rf-ddes" : method);
    EXPECT_GT(outcome.statistic("Scratch Bytes Written"), 8 * outcome.measure("Factor Entries")) << method;
    EXPECT_GT(outcome.statistic("Scratch Bytes Read"), outcome.statistic("Scratch Bytes Written")) << method;
    EXPECT_TRUE(outcome.hasNote("factors and vectors alone"));
  }
}

TEST_F(Disk, ServesEveryKindOfPencil) {
  const Model small = membrane(19, 16, true);
  Model massless = grid({19, 16});
  for (int i = 0; i < massless.size; i += 2) massless.mass.push_back({i, i, 1});
  Posed buckling{grid({19, 16}), true};
  for (int i = 20; i < 250; ++i) addSymmetric(buckling.model.mass, i, i - 20, 1 + i % 3);
  std::vector<Complex> units;
  std::vector<double> wave;
  for (int i = 0; i < small.size; ++i) {
    units.push_back(std::polar(1.0 + i % 3, 0.3 * i));
    wave.push_back(std::cos(0.1 * i));
  }
  const Posed constrained{small, false, false, {wave}};
  // The spectrum of the massless one is that of the condensed pencil, whose reciprocals buckling gives.
  const std::vector<std::pair<Posed, std::vector<double>>> cases{
      {{small}, denseSpectrum({small})},
      {{massless}, denseSpectrum({massless, true})},
      {buckling, denseSpectrum(buckling)},
      {inComplexUnits({small}, units), denseSpectrum({small})},
      {constrained, denseSpectrum(constrained)}};
  for (const auto& [posed, values] : cases) {
    const auto first = std::lower_bound(values.begin(), values.end(), posed.buckling ? 0 : -infinity);
    for (const int slices : {1, 2}) {
      PosedJob job(posed, cramped(Parameters().set("Slices", slices), posed.model));
      const Outcome outcome = job.solveSmallest(12);
      EXPECT_EQ(faultOf(posed, {first, first + 12}, outcome), "") << values.size();
      EXPECT_GT(outcome.statistic("Scratch Bytes Read"), 8 * outcome.measure("Factor Entries"));
    }
  }
}

TEST_F(Disk, ServesStartsAndShiftedSolves) {
  PosedJob job({sheet}, cramped(interval(0, top), sheet));
  const Outcome first = job.solve();
  job.solver.setStart(job.solver.eigenvectors());
  EXPECT_EQ(faultOf(sheet, within(spectrum, 0, top), job.solve()), "");
  // (A - shift M)^-1 M x = x / (lambda - shift)
  const Dense solved = gathered(*job.solver.solveShifted(top, *job.spread(times(sheet.mass, first.vectors))));
  scaleColumns(solved, mapped(first.report.eigenvalues, [&](double value) { return value - top; }));
  add(-1, first.vectors, solved);
  EXPECT_LT(largestMagnitude(solved), 1e-6);
}

TEST_F(Disk, TheMatricesComeBackForGroupsOfRanks) {
  for (const char* groups : {"Slice Groups", "Quadrature Groups"}) {
    const Parameters parameters = interval(0, top, "rf-ddes").set("Slices", 3).set("Quadrature Nodes", 3);
    EXPECT_EQ(faultOfSolving(sheet, spectrum, cramped(parameters, sheet).set(groups, worldSize())), "") << groups;
  }
}

TEST_F(Disk, GetsNoFactorFromACount) {
  Job job(sheet, cramped(interval(0, top), sheet, 1));
  EXPECT_EQ(job.solver.count(), 24);
  const Outcome outcome{job.solver.report(), {}};
  EXPECT_EQ(outcome.statistic("Most Factors Alive"), 0);
  // Only the front between the ranks is stored.
  EXPECT_LT(outcome.statistic("Scratch Bytes Written"), 8 * outcome.measure("Factor Entries") / 2);
}

TEST_F(Disk, TheMemoryThatARefusalNamesWillDo) {
  Job job(sheet, interval(0, top).set("Memory Limit", 1e-3).set("Strict Memory Limit", true));
  std::string lines;
  job.solver.setProgressHandler([&](const std::string& line) { lines += line; });
  const std::string message = messageOf<TooLargeError>([&] { job.solver.solve(); });
  EXPECT_FALSE(says(lines, "Counting"));
  ASSERT_TRUE(says(message, "at least ")) << message;
  job.solver.setParameters(Parameters().set("Memory Limit", std::stod(message.substr(message.find("at least ") + 9))));
  EXPECT_EQ(faultOf(sheet, within(spectrum, 0, top), job.solve()), "");
  EXPECT_TRUE(world.rank() > 0 || lines.find("Memory plan") < lines.find("Counting"));
}

TEST_F(Disk, AMissingFolderIsRefusedAlsoWhereItIsNotNeeded) {
  const std::string missing = world.rank() + 1 == world.size() ? folder + "/missing" : folder;
  EXPECT_TRUE(says(refusalOf(sheet, interval(0, top).set("Scratch Folder", missing)), "missing takes no file"));
}

TEST_F(Disk, AFullOneIsRefusedBeforeTheWorkOrWhenItFills) {
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{1000, before.rlim_max};
  for (const std::string from : {"Partitioning", "Solving for"}) {
    Job job(sheet, cramped(interval(0, top), sheet));
    job.solver.setProgressHandler([&](const std::string& line) {
      if (says(line, from)) setrlimit(RLIMIT_FSIZE, &small);
    });
    const std::string message = messageOf<InputError>([&] { job.solver.solve(); });
    setrlimit(RLIMIT_FSIZE, &before);
    EXPECT_TRUE(says(message, from == "Partitioning" ? "is too full" : "is full")) << message;
  }
}

TEST_F(Disk, AFileThatComesBackShortOrChangedIsAnError) {
  const auto shorten = [](int file) { EXPECT_EQ(ftruncate(file, 0), 0); };
  const auto change = [](int file) {
    const std::string noise(lseek(file, 0, SEEK_END), 'x');
    EXPECT_EQ(pwrite(file, noise.data(), noise.size(), 0), static_cast<ssize_t>(noise.size()));
  };
  for (const bool isShort : {true, false}) {
    // The second slice is on disk while the first is handed over.
    Job job(sheet, cramped(interval(0, top).set("Slices", 2).set("Slice Groups", 1), sheet));
    harmOnceWritten(job.solver, isShort ? shorten : +change);
    const std::string message = messageOf<std::runtime_error>([&] { job.solver.solve(); });
    EXPECT_TRUE(says(message, isShort ? "came back shorter" : "came back changed")) << message;
    EXPECT_FALSE(job.solver.report().converged);
    job.solver.setSliceHandler({});
    EXPECT_EQ(faultOf(sheet, within(spectrum, 0, top), job.solve()), "");
  }
}

TEST_F(Disk, TheFileNeverHasAName) {
  Job job(sheet, cramped(interval(0, top), sheet));
  int files = 0;
  harmOnceWritten(job.solver, [&](int /*file*/) { files += fs::is_empty(folder) ? 1 : -1; });
  job.solver.solve();
  EXPECT_EQ(world.total(files), 1);
}

TEST_F(Disk, AFolderInMemoryGetsANote) {
  if (access("/dev/shm", W_OK) != 0) GTEST_SKIP();
  const Outcome outcome = Job(sheet, cramped(interval(0, top), sheet).set("Scratch Folder", "/dev/shm")).solve();
  EXPECT_TRUE(outcome.hasNote("is itself in memory"));
}

}  // namespace
}  // namespace RFDDES::Test
