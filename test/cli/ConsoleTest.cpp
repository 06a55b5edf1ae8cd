#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <future>
#include <vector>

#include "cli/Console.hpp"

namespace RFDDES {
namespace {

constexpr double anHour = 3600;

/// The lines that a terminal of so many columns shows after `work`, which is given it.
std::vector<std::string> screenAfter(unsigned short columns,
                                     const std::function<void(std::unique_ptr<Terminal>)>& work) {
  const int master = ::posix_openpt(O_RDWR | O_NOCTTY);
  EXPECT_TRUE(master >= 0 && ::grantpt(master) == 0 && ::unlockpt(master) == 0);
  const winsize size{24, columns, 0, 0};
  ::ioctl(master, TIOCSWINSZ, &size);
  work(std::make_unique<Terminal>(::open(::ptsname(master), O_WRONLY | O_NOCTTY)));
  std::vector<std::string> lines(1);
  std::size_t cursor = 0;
  int escape = 0;
  for (char c = 0; ::read(master, &c, 1) == 1;) {
    if (c == '\x1b') escape = 3;
    if (escape > 0) {
      if (--escape == 0) lines.back().resize(cursor);
    } else if (c == '\r') {
      cursor = 0;
    } else if (c == '\n') {
      lines.emplace_back();
    } else {
      EXPECT_LT(cursor + 1, columns + 0U) << lines.back();
      lines.back().replace(cursor++, 1, 1, c);
    }
  }
  ::close(master);
  return lines;
}

TEST(Console, LeavesOnlyNotesAndHintsOnATerminal) {
  const std::vector<std::string> lines = screenAfter(60, [](std::unique_ptr<Terminal> terminal) {
    const Console console(true, {0, anHour}, nullptr, std::move(terminal));
    console.progress("Ordering " + std::string(100, 'x'), 0);
    console.announce("Memory plan: 1 GiB.", 0);
    console.progress("Factoring", 0.5);
    console.hint("Think.");
    console.progress("Solving", 0.7);
  });
  ASSERT_EQ(lines.size(), 3U);
  EXPECT_EQ(lines[0].substr(lines[0].find(']')), "] Memory plan: 1 GiB.");
  EXPECT_EQ(lines[1], "rfddes: hint: Think.");
  EXPECT_EQ(lines[2], "");
}

TEST(Console, AppendsTheShareOffATerminal) {
  std::string last;
  {
    const Console console(true, {0, anHour}, [&](double /*seconds*/, const std::string& line) { last = line; });
    console.progress("Factoring", 0.25);
  }
  EXPECT_NE(last.find("Factoring (25%, about "), std::string::npos) << last;
}

TEST(Forecast, KeepsThePaceSinceTheWorkWasKnown) {
  Forecast forecast;
  forecast.record(100, 0);
  EXPECT_EQ(forecast.text(100), "");
  forecast.record(101, 0.01);
  EXPECT_EQ(forecast.text(101), "1%");
  forecast.record(160, 0.25);
  EXPECT_EQ(forecast.bar(), "[####------------]");
  EXPECT_EQ(forecast.text(160), "25%, about 3 min left");
  EXPECT_EQ(forecast.text(299), "25%, about 40 s left");
  EXPECT_EQ(forecast.text(999), "25%, about 1 s left");
  forecast.record(1000, 1);
  EXPECT_EQ(forecast.text(1000), "100%");
}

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
