#include <gtest/gtest.h>

#include <future>
#include <vector>

#include "cli/Console.hpp"

namespace RFDDES {
namespace {

constexpr double anHour = 3600;

TEST(Console, RepeatsWhatTheProgramDoesWhileThatSaysNothing) {
  std::vector<std::string> lines;
  std::promise<void> repeated;
  {
    const Console console(true, {0, 1e-3}, [&](double /*seconds*/, const std::string& line) {
      if (line.find("Factoring") == std::string::npos || lines.size() == 3) return;
      lines.push_back(line);
      if (lines.size() == 3) repeated.set_value();
    });
    console.progress("Factoring");
    repeated.get_future().wait();
  }
  EXPECT_EQ(lines, (std::vector<std::string>{"Factoring", "... Factoring", "... Factoring"}));
}

TEST(Console, IsSilentInAShortRunAndWhenQuiet) {
  int lines = 0;
  const auto count = [&](double /*seconds*/, const std::string& /*line*/) { ++lines; };
  Console(true, {anHour, 0}, count).progress("short");
  Console(false, {0, 0}, count).progress("quiet");
  EXPECT_EQ(lines, 0);
}

}  // namespace
}  // namespace RFDDES
