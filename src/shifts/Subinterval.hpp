// A part of the spectrum between two counts by inertia.
#pragma once

#include <algorithm>

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// No eigenvalue is within rounding of its ends, so its count is exact.
struct Subinterval {
  enum class Share { whole, lowest, highest };

  Inertia lower;
  Inertia upper;
  /// If not whole, the subinterval is a cluster too narrow to divide, and it stands for count() of its
  /// eigenvalues only. The counts at its ends are then the indices of those.
  Share share = Share::whole;
  /// The count at its lower end is not made but taken to be 0, which holds once all its pairs are found.
  bool isPresumed = false;

  [[nodiscard]] bool isWhole() const { return share == Share::whole; }
  [[nodiscard]] long long count() const { return upper.below - lower.below; }
  /// The same for the interior block of one subdomain.
  [[nodiscard]] int interiorCount(int subdomain) const {
    return std::max(0, upper.interiorBelow[subdomain] - lower.interiorBelow[subdomain]);
  }
  [[nodiscard]] double width() const { return upper.shift - lower.shift; }
  [[nodiscard]] double centre() const { return lower.shift + width() / 2; }
  [[nodiscard]] bool contains(double value) const { return value > lower.shift && value < upper.shift; }
};

}  // namespace RFDDES
