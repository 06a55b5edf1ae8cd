#include "cli/Console.hpp"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <utility>

namespace RFDDES {
namespace {

/// The silence is longer than the solver's own, whose line names the phase and so should come first.
constexpr Console::Pace usualPace{2, 3.5};

std::string harmless(std::string text) {
  const auto isControl = [](char c) { return static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t'; };
  std::replace_if(text.begin(), text.end(), isControl, '?');
  return text;
}

void printProgress(double seconds, const std::string& line) {
  std::fprintf(stderr, "[%6.1f s] %s\n", seconds, harmless(line).c_str());
}

}  // namespace

Console::Console(bool speaks) : Console(speaks, usualPace, printProgress) {}

Console::Console(bool speaks, Pace pace, Printer printer)
    : speaks_(speaks), pace_(pace), printer_(std::move(printer)), nextLineAt_(pace.patienceSeconds) {
  if (speaks_) ticker_ = std::thread([this] { tick(); });
}

Console::~Console() {
  if (!speaks_) return;
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
  }
  wake_.notify_one();
  ticker_.join();
}

void Console::tick() {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
  std::unique_lock lock(mutex_);
  const auto untilNextLine = [this] { return std::chrono::duration<double>(nextLineAt_ - stopwatch_.seconds()); };
  while (!wake_.wait_for(lock, untilNextLine(), [this] { return ended_; })) {
    if (stopwatch_.seconds() >= nextLineAt_) show();
  }
}

void Console::show() const {
  const double seconds = stopwatch_.seconds();
  printer_(seconds, std::exchange(shown_, true) ? "... " + activity_ : activity_);
  nextLineAt_ = seconds + pace_.silenceSeconds;
}

void Console::progress(const std::string& line) const {
  if (!speaks_) return;
  const std::lock_guard lock(mutex_);
  activity_ = line;
  shown_ = false;
  if (stopwatch_.seconds() >= pace_.patienceSeconds) show();
}

void Console::hint(const std::string& text) const {
  if (speaks_) printMessage("hint: " + text);
}

void printMessage(std::string message) {
  std::fprintf(stderr, "rfddes: %s\n", harmless(std::move(message)).c_str());
}

}  // namespace RFDDES
