#include "cli/Forecast.hpp"

#include <algorithm>
#include <cmath>

namespace RFDDES {
namespace {

/// With no more digits than a guess deserves.
std::string roughTime(double seconds) {
  const auto inUnitsOf = [&](double unit) { return std::max(1LL, std::llround(seconds / unit)); };
  constexpr double minute = 60;
  if (seconds < 10) return std::to_string(inUnitsOf(1)) + " s";
  if (seconds < 1.5 * minute) return std::to_string(5 * inUnitsOf(5)) + " s";
  if (seconds < 120 * minute) return std::to_string(inUnitsOf(minute)) + " min";
  return std::to_string(inUnitsOf(60 * minute)) + " h";
}

}  // namespace

void Forecast::record(double now, double share) {
  share_ = share > 0 ? std::min(share, 1.0) : 0;
  recordedAt_ = now;
  if (share_ == 0) startedAt_ = now;
}

std::string Forecast::text(double now) const {
  if (share_ == 0) return {};
  std::string percentage = std::to_string(static_cast<int>(100 * share_)) + "%";
  // The first steps are small ones, whose pace says little.
  constexpr double leastTellingShare = 0.02;
  if (share_ < leastTellingShare || share_ == 1) return percentage;
  const double endsAt = startedAt_ + (recordedAt_ - startedAt_) / share_;
  return percentage + ", about " + roughTime(endsAt - now) + " left";
}

std::string Forecast::bar() const {
  constexpr int cells = 16;
  const auto filled = static_cast<int>(cells * share_);
  return "[" + std::string(filled, '#') + std::string(cells - filled, '-') + "]";
}

}  // namespace RFDDES
