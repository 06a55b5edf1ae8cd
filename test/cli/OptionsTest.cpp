#include <gtest/gtest.h>

#include <iterator>
#include <limits>
#include <sstream>

#include "RFDDES_Errors.hpp"
#include "cli/Options.hpp"

namespace RFDDES {
namespace {

Options parse(const std::string& line) {
  std::istringstream words(line);
  return parseOptions({std::istream_iterator<std::string>(words), {}});
}

TEST(Options, AllOfThemInAnyOrder) {
  const Options options = parse(
      "solve --interval -3 -1e-2 a --tol=1D-10 m --method amls --params p --values - --vectors x.npy --report=r=1 "
      "--stream-vectors --quiet");
  EXPECT_EQ(options.command, Command::solve);
  EXPECT_EQ(options.aPath, "a");
  EXPECT_EQ(options.mPath, "m");
  EXPECT_EQ(options.interval, std::pair(-3.0, -0.01));
  EXPECT_EQ(options.tolerance, 1e-10);
  EXPECT_EQ(options.method, "amls");
  EXPECT_EQ(options.parametersPath, "p");
  EXPECT_EQ(options.valuesPath, "-");
  EXPECT_EQ(options.vectorsPath, "x.npy");
  EXPECT_EQ(options.reportPath, "r=1");
  EXPECT_TRUE(options.streamVectors && options.quiet);
}

TEST(Options, MemoryGoesWithEveryCommandThatFactors) {
  for (const std::string command : {"solve a", "count a", "demo"}) {
    const Options options = parse(command + " --memory 1.75 --scratch /disk");
    EXPECT_EQ(options.memory, 1.75);
    EXPECT_EQ(options.scratchFolder, "/disk");
  }
}

TEST(Options, InfiniteEndpoints) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  EXPECT_EQ(parse("count a --interval -inf +Inf").interval, std::pair(-infinity, infinity));
}

TEST(Options, ReadAsTakesSeveralWords) {
  const ReadAs readAs = parse("count a --interval 0 1 --read-as Dense,no-heading").readAs;
  EXPECT_TRUE(readAs.has(ReadAs::dense) && readAs.has(ReadAs::noHeading));
  EXPECT_TRUE(readAs.excludes(ReadAs::triplets));
  EXPECT_FALSE(readAs.has(ReadAs::sum) || readAs.excludes(ReadAs::indexColumn));
}

TEST(Options, TwoDashesEndTheOptions) {
  const Options options = parse("solve --smallest 5 -- --help");
  EXPECT_EQ(options.smallest, 5);
  EXPECT_EQ(options.aPath, "--help");
}

TEST(Options, HelpAndVersionWin) {
  EXPECT_EQ(parse("solve --nonsense --help").command, Command::help);
  EXPECT_EQ(parse("--version").command, Command::version);
}

TEST(Options, MistakesAreNamed) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"", "A command is missing"},
      {"a.mtx", "must be solve, count, demo or params"},
      {"params --hertz", "params does not take --hertz"},
      {"solve a --plot spectrum.png", "must end in .svg"},
      {"solve a --interval 50 20 --hertz", "from 50 Hz to 20 Hz"},
      {"solve --smallest 1", "matrix A is missing"},
      {"solve a m x", "Unexpected argument 'x'"},
      {"demo a", "Unexpected argument 'a'"},
      {"solve a --intervall 0 1", "no option '--intervall'"},
      {"solve a --interval 0 --quiet", "--interval needs two numbers"},
      {"solve a --interval 0 1,5", "'1,5' is not a number"},
      {"solve a --interval nan 1", "'nan' is not a number"},
      {"solve a --smallest 0", "positive whole number"},
      {"solve a --smallest 2.5", "positive whole number"},
      {"solve a --smallest 1 --interval 0 1", "not both"},
      {"solve a --values-only --vectors x.npy", "not both"},
      {"solve a --stream-vectors", "needs --vectors"},
      {"solve a --memory 0", "positive number of GiB"},
      {"solve a --memory 4G", "such as 8 or 1.5, not '4G'"},
      {"solve a --memory inf", "positive number of GiB"},
      {"solve a --scratch", "needs the name of a folder"},
      {"solve a --nodes n --values-only", "not both"},
      {"count a --nodes n", "count does not take --nodes"},
      {"solve a --until-mass 90", "up to 1, such as 0.9, not '90'"},
      {"solve a --until-mass 0.9 --smallest 3", "only one of"},
      {"solve a --normalize one", "needs mass or max"},
      {"demo --mesh a.inp", "it reads no file"},
      {"solve a --tol 1 --tol 2", "given twice"},
      {"solve a --quiet=no", "takes no value"},
      {"solve a --values=", "needs a file name"},
      {"solve a --read-as csv", "does not know 'csv'. Its words are triplets, dense"},
      {"solve a --read-as dense,triplets", "takes dense or triplets, not both"},
      {"demo --read-as dense", "it reads no file"},
      {"count a --smallest 1", "count does not take --smallest"}};
  for (const auto& [line, words] : mistakes) {
    try {
      parse(line);
      ADD_FAILURE() << "accepted: " << line;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << line << ": " << error.what();
    }
  }
}

}  // namespace
}  // namespace RFDDES
