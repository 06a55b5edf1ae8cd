#include "io/write/TemporaryName.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>
#include <utility>

namespace RFDDES {
namespace {

// A signal handler may neither lock nor allocate.
std::array<std::atomic<const char*>, 8> slots{};

void removeAndDie(int signal) {
  for (const std::atomic<const char*>& slot : slots) {
    if (const char* path = slot.load()) ::unlink(path);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// Leaves alone the signals that are ignored, as under nohup, or that have a handler already.
void catchFatalSignals() {
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU}) {
    struct sigaction action {};
    if (::sigaction(signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    action.sa_handler = removeAndDie;
    ::sigaction(signal, &action, nullptr);
  }
}

}  // namespace

TemporaryName::TemporaryName(std::string path) : path_(std::move(path)) {
  catchFatalSignals();
  for (std::atomic<const char*>& slot : slots) {
    const char* vacant = nullptr;
    if (slot.compare_exchange_strong(vacant, path_.c_str())) {
      slot_ = &slot;
      return;
    }
  }
  throw std::logic_error("More than " + std::to_string(slots.size()) + " temporary files are in use.");
}

TemporaryName::~TemporaryName() {
  ::unlink(path_.c_str());
  slot_->store(nullptr);
}

}  // namespace RFDDES
