#include "cli/Console.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <utility>

namespace RFDDES {
namespace {

/// The silence is longer than the solver's own, whose line names the phase and so should come first.
constexpr Console::Pace usualPace{2, 3.5};
constexpr double redrawSeconds = 0.5;

std::string harmless(std::string text) {
  const auto isControl = [](char c) { return static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t'; };
  std::replace_if(text.begin(), text.end(), isControl, '?');
  return text;
}

std::string stamped(double seconds, const std::string& line) {
  std::array<char, 32> stamp{};
  std::snprintf(stamp.data(), stamp.size(), "[%6.1f s] ", seconds);
  return stamp.data() + harmless(line);
}

void printProgress(double seconds, const std::string& line) {
  std::fprintf(stderr, "%s\n", stamped(seconds, line).c_str());
}

}  // namespace

Console::Console(bool speaks)
    : Console(speaks, usualPace, printProgress, speaks ? Terminal::behindStandardError() : nullptr) {}

Console::Console(bool speaks, Pace pace, Printer printer, std::unique_ptr<Terminal> terminal)
    : speaks_(speaks),
      pace_(pace),
      printer_(std::move(printer)),
      terminal_(std::move(terminal)),
      nextLineAt_(pace.patienceSeconds) {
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

void Console::showAnnouncements() const {
  for (const auto& [seconds, line] : std::exchange(announcements_, {})) {
    terminal_ ? terminal_->print(stamped(seconds, line)) : printer_(seconds, line);
  }
}

void Console::show() const {
  const double seconds = stopwatch_.seconds();
  nextLineAt_ = seconds + (terminal_ ? std::min(redrawSeconds, pace_.silenceSeconds) : pace_.silenceSeconds);
  if (barHasEnded_) return;
  showAnnouncements();
  const std::string outlook = forecast_.text(seconds);
  if (terminal_) {
    terminal_->redraw(stamped(seconds, forecast_.bar() + " " + (outlook.empty() ? "0%" : outlook) + "  " + activity_));
  } else {
    const std::string line = std::exchange(shown_, true) ? "... " + activity_ : activity_;
    printer_(seconds, outlook.empty() ? line : line + " (" + outlook + ")");
  }
}

void Console::progress(const std::string& line, std::optional<double> share) const {
  if (!speaks_) return;
  const std::lock_guard lock(mutex_);
  if (share) forecast_.record(stopwatch_.seconds(), *share);
  // A bar is a sign of life by itself, and the solver's would replace the activity by the label of a timer.
  if (!terminal_ || line.rfind("Still ", 0) != 0) activity_ = line;
  shown_ = false;
  if (stopwatch_.seconds() >= pace_.patienceSeconds) show();
}

void Console::announce(const std::string& line, double share) const {
  if (!speaks_) return;
  const std::lock_guard lock(mutex_);
  const double seconds = stopwatch_.seconds();
  forecast_.record(seconds, share);
  announcements_.emplace_back(seconds, line);
  if (seconds >= pace_.patienceSeconds) terminal_ ? show() : showAnnouncements();
}

void Console::hint(const std::string& text) const {
  if (!speaks_) return;
  const std::lock_guard lock(mutex_);
  terminal_ ? terminal_->print("rfddes: hint: " + harmless(text)) : printMessage("hint: " + text);
}

void Console::endBar() const {
  const std::lock_guard lock(mutex_);
  if (terminal_) barHasEnded_ = true;
  terminal_.reset();
}

void printMessage(std::string message) {
  std::fprintf(stderr, "rfddes: %s\n", harmless(std::move(message)).c_str());
}

}  // namespace RFDDES
