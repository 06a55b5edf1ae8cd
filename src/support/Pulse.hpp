// Lets a long computation give a sign of life, on the thread that started it.
#pragma once

#include <chrono>
#include <functional>

namespace RFDDES {

/// While it lives, pulse() on the thread that made it calls `speak` whenever nothing was said for `seconds`.
class Pulse {
 public:
  Pulse(double seconds, std::function<void()> speak);
  Pulse(const Pulse&) = delete;
  Pulse& operator=(const Pulse&) = delete;
  ~Pulse();

  /// Something was said on this thread, so the silence starts anew.
  static void heard();
  /// Whether pulse() would speak, once outside a parallelFor().
  static bool due();

 private:
  friend void pulse();
  using Clock = std::chrono::steady_clock;

  std::chrono::duration<double> patience_;
  std::function<void()> speak_;
  Clock::time_point lastHeard_ = Clock::now();
  Pulse* outer_;
};

/// A place where the user's handler may run, and throw. It does nothing in the body of a parallelFor(), where a
/// handler could not use Kokkos.
void pulse();

}  // namespace RFDDES
