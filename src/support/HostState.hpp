// Shields the application from libraries that treat the process as their own.
#pragma once

#include <array>
#include <csignal>
#include <cstdint>
#include <mutex>

namespace RFDDES {

/// Hold one around every call of METIS, or of a library that may reach it or rand(). METIS calls srand(), and puts the
/// handlers of SIGTERM and SIGABRT back without their flags and masks.
///
/// While it lives, rand() and random() draw from a fresh private sequence. Afterwards the application's sequence goes
/// on, and its handlers are as they were. All that is global, so only one thread at a time gets a guard.
class HostStateGuard {
 public:
  HostStateGuard();
  HostStateGuard(const HostStateGuard&) = delete;
  HostStateGuard& operator=(const HostStateGuard&) = delete;
  ~HostStateGuard();

 private:
  static constexpr std::array<int, 2> signals{SIGTERM, SIGABRT};

  std::lock_guard<std::recursive_mutex> lock_;
  std::array<struct sigaction, signals.size()> actions_{};
  std::array<std::int32_t, 32> ownSequence_{};  ///< The size of the C library's own, so that seeds mean the same.
  char* hostSequence_;
};

}  // namespace RFDDES
