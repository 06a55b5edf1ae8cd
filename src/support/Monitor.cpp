#include "support/Monitor.hpp"

#include <Kokkos_Core.hpp>
#include <Teuchos_TimeMonitor.hpp>
#include <algorithm>
#include <array>
#include <utility>

#include "support/Numbers.hpp"
#include "support/Work.hpp"

namespace RFDDES {
namespace {

template <class Value>
Value& entry(std::vector<std::pair<std::string, Value>>& list, const std::string& name) {
  const auto found = std::find_if(list.begin(), list.end(), [&](const auto& item) { return item.first == name; });
  return found != list.end() ? found->second : list.emplace_back(name, Value{}).second;
}

template <class List, class Share>
void shareList(const Comm& comm, List& list, const Share& share) {
  std::size_t size = list.size();
  comm.broadcastBytes(&size, sizeof size, 0);
  list.resize(size);
  for (auto& item : list) share(item);
}

void shareValue(const Comm& comm, Report::Value& value) {
  std::size_t kind = value.index();
  comm.broadcastBytes(&kind, sizeof kind, 0);
  if (kind != value.index()) value = std::array<Report::Value, 4>{0LL, 0.0, false, std::string()}.at(kind);
  std::visit(
      [&](auto& held) {
        if constexpr (std::is_arithmetic_v<std::decay_t<decltype(held)>>) {
          comm.broadcastBytes(&held, sizeof held, 0);
        } else {
          comm.broadcast(held, 0);
        }
      },
      value);
}

}  // namespace

void Monitor::agree(const Comm& comm) {
  comm.broadcast(report_.method, 0);
  shareList(comm, report_.notes, [&](std::string& line) { comm.broadcast(line, 0); });
  for (auto* list : {&report_.parameters, &report_.statistics}) {
    shareList(comm, *list, [&](auto& item) {
      comm.broadcast(item.first, 0);
      shareValue(comm, item.second);
    });
  }
}

Monitor::Scope::Scope(Monitor& monitor, std::string label)
    : monitor_(monitor), label_(std::move(label)), outerLabel_(std::exchange(monitor.runningPhase_, label_)) {
  if (!monitor_.progress_) return;
  timer_ = Teuchos::TimeMonitor::getNewCounter(label_);
  auto& timers = monitor_.timers_;
  if (std::find(timers.begin(), timers.end(), timer_) == timers.end()) timers.push_back(timer_);
  if (timer_->isRunning()) {  // A handler has started another solve.
    timer_ = Teuchos::null;
    return;
  }
  Kokkos::Profiling::pushRegion(label_);
  start_ = timer_->totalElapsedTime();
  flops_ = flopCounter();
  timer_->start();
}

Monitor::Scope::~Scope() {
  monitor_.runningPhase_ = std::move(outerLabel_);
  if (timer_.is_null()) return;
  timer_->stop();
  timer_->incrementNumCalls();
  Kokkos::Profiling::popRegion();
  entry(monitor_.report_.phases, label_) += timer_->totalElapsedTime() - start_;
  entry(monitor_.report_.flops, label_) += static_cast<double>(flopCounter() - flops_);
}

void Monitor::progress(const std::string& line) const {
  if (progress_) progress_(line);
}

void Monitor::expect(double flops) {
  if (expectedFlops_ == 0) firstWork_ = workDone();
  expectedFlops_ = workDone() - firstWork_ + flops;
}

double Monitor::shareDone() const {
  constexpr double trusted = 0.9;
  const double share = expectedFlops_ > 0 ? (workDone() - firstWork_) / expectedFlops_ : 0;
  return share < trusted ? share : 1 - square(1 - trusted) / (share + 1 - 2 * trusted);
}

void Monitor::detail(const std::string& line) const {
  if (details_) details_(line);
}

void Monitor::note(const std::string& line) {
  auto& notes = report_.notes;
  if (std::find(notes.begin(), notes.end(), line) != notes.end()) return;
  notes.push_back(line);
  progress(line);
}

void Monitor::parameter(const std::string& name, Report::Value value) {
  entry(report_.parameters, name) = std::move(value);
}

void Monitor::statistic(const std::string& name, Report::Value value) {
  entry(report_.statistics, name) = std::move(value);
}

void Monitor::count(const std::string& name, long long increment) {
  std::get<long long>(entry(report_.statistics, name)) += increment;
}

}  // namespace RFDDES
