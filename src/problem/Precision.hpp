// Tells from the entries of a matrix how an export has rounded them.
#pragma once

#include <vector>

#include "support/Comm.hpp"

namespace RFDDES {

/// Finds the shortest format that holds all the numbers it is shown.
class Precision {
 public:
  /// The numbers are `values` times `unit`.
  void include(const std::vector<double>& values, double unit);
  /// Collective. How far rounding may have moved each number, relatively. Numbers of a few digits are taken as exact.
  [[nodiscard]] double relativeError(const Comm& comm) const;

 private:
  int digits_ = 1;
  int bits_ = 1;
};

}  // namespace RFDDES
