// How far a run is, and how long the rest will take.
#pragma once

#include <string>

namespace RFDDES {

/// Takes the pace since the share was last 0 for that of the rest. Times are in seconds from any one moment.
class Forecast {
 public:
  void record(double now, double share);

  /// As in "42%, about 3 min left"; empty while the share is 0.
  [[nodiscard]] std::string text(double now) const;
  /// As in "[#####-------]".
  [[nodiscard]] std::string bar() const;

 private:
  double startedAt_ = 0;
  double recordedAt_ = 0;
  double share_ = 0;
};

}  // namespace RFDDES
