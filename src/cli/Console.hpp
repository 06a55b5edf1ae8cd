// What the program says on standard error while it runs.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "cli/Forecast.hpp"
#include "cli/Terminal.hpp"

namespace RFDDES {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Says nothing during a short run, and is never silent for long during a long one: a thread of its own repeats the
/// last line of progress, or on a terminal redraws a bar. That thread makes no MPI call and takes no signal.
class Console {
 public:
  struct Pace {
    double patienceSeconds;  ///< Until a run counts as long.
    double silenceSeconds;   ///< The most between two lines after that.
  };
  using Printer = std::function<void(double seconds, const std::string& line)>;

  /// Prints to standard error. `speaks` is false on all ranks but one, and with --quiet.
  explicit Console(bool speaks);
  /// With a terminal, it draws there and leaves the printer alone.
  Console(bool speaks, Pace pace, Printer printer, std::unique_ptr<Terminal> terminal = nullptr);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  /// Says what the program does from now on, and if that is known, what share of the run is done.
  void progress(const std::string& line, std::optional<double> share = std::nullopt) const;
  /// The same for a line that stays above the bar, and is shown late if the run proves long only later.
  void announce(const std::string& line, double share) const;
  void hint(const std::string& text) const;
  /// Call before results are printed. No bar is drawn from then on.
  void endBar() const;

 private:
  void tick();
  void show() const;
  void showAnnouncements() const;

  bool speaks_;
  Pace pace_;
  Printer printer_;
  Stopwatch stopwatch_;
  mutable std::mutex mutex_;  ///< For all down to ended_.
  mutable std::unique_ptr<Terminal> terminal_;
  mutable Forecast forecast_;
  mutable std::vector<std::pair<double, std::string>> announcements_;  ///< Not yet shown, with their times.
  mutable std::string activity_ = "Reading the input";
  mutable bool shown_ = false;
  mutable double nextLineAt_;
  mutable bool barHasEnded_ = false;
  bool ended_ = false;
  std::condition_variable wake_;
  std::thread ticker_;
};

/// Prints "rfddes: message", with any control characters that a file or its name brought along made harmless.
void printMessage(std::string message);

}  // namespace RFDDES
