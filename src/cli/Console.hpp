// What the program says on standard error while it runs.
#pragma once

#include <chrono>
#include <string>

namespace RFDDES {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

class Console {
 public:
  /// `speaks` is false on all ranks but one, and with --quiet.
  explicit Console(bool speaks) : speaks_(speaks) {}

  /// Shown only once the run has proved to be a long one.
  void progress(const std::string& line) const;
  void hint(const std::string& text) const;

 private:
  bool speaks_;
  Stopwatch stopwatch_;
};

/// Prints "rfddes: message", with any control characters that a file or its name brought along made harmless.
void printMessage(std::string message);

}  // namespace RFDDES
