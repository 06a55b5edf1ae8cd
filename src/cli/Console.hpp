// What the program says on standard error while it runs.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

namespace RFDDES {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Says nothing during a short run, and is never silent for long during a long one: a thread of its own repeats the
/// last line of progress. That thread makes no MPI call and takes no signal.
class Console {
 public:
  struct Pace {
    double patienceSeconds;  ///< Until a run counts as long.
    double silenceSeconds;   ///< The most between two lines after that.
  };
  using Printer = std::function<void(double seconds, const std::string& line)>;

  /// Prints to standard error. `speaks` is false on all ranks but one, and with --quiet.
  explicit Console(bool speaks);
  Console(bool speaks, Pace pace, Printer printer);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  /// Says what the program does from now on.
  void progress(const std::string& line) const;
  void hint(const std::string& text) const;

 private:
  void tick();
  void show() const;

  bool speaks_;
  Pace pace_;
  Printer printer_;
  Stopwatch stopwatch_;
  mutable std::mutex mutex_;  ///< For the next four.
  mutable std::string activity_ = "Reading the input";
  mutable bool shown_ = false;
  mutable double nextLineAt_;
  bool ended_ = false;
  std::condition_variable wake_;
  std::thread ticker_;
};

/// Prints "rfddes: message", with any control characters that a file or its name brought along made harmless.
void printMessage(std::string message);

}  // namespace RFDDES
