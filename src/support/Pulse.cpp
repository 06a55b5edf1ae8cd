#include "support/Pulse.hpp"

#include <utility>

#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

thread_local Pulse* current = nullptr;

}  // namespace

Pulse::Pulse(double seconds, std::function<void()> speak)
    : patience_(seconds), speak_(std::move(speak)), outer_(std::exchange(current, this)) {}

Pulse::~Pulse() {
  current = outer_;
}

void Pulse::heard() {
  if (current != nullptr) current->lastHeard_ = Clock::now();
}

bool Pulse::due() {
  return current != nullptr && Clock::now() - current->lastHeard_ >= current->patience_;
}

void pulse() {
  if (inParallelFor() || !Pulse::due()) return;
  Pulse::heard();
  current->speak_();
}

}  // namespace RFDDES
