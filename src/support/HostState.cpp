#include "support/HostState.hpp"

#include <cstdlib>

namespace RFDDES {
namespace {

std::recursive_mutex oneAtATime;

}  // namespace

HostStateGuard::HostStateGuard()
    : lock_(oneAtATime),
      hostSequence_(initstate(1, reinterpret_cast<char*>(ownSequence_.data()), sizeof ownSequence_)) {
  for (std::size_t k = 0; k < signals.size(); ++k) sigaction(signals[k], nullptr, &actions_[k]);
}

HostStateGuard::~HostStateGuard() {
  for (std::size_t k = 0; k < signals.size(); ++k) sigaction(signals[k], &actions_[k], nullptr);
  setstate(hostSequence_);
}

}  // namespace RFDDES
