// One subinterval of one pencil, as a method gets it.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "accuracy/Accuracy.hpp"
#include "interface/FilteredResolvent.hpp"
#include "kernels/Random.hpp"
#include "pencil/SplitPencil.hpp"
#include "shifts/Shifts.hpp"
#include "support/Monitor.hpp"
#include "tuning/Settings.hpp"

namespace RFDDES {

struct Task {
  const RowPencil& input;
  const SplitPencil& pencil;
  Shifts& shifts;  ///< Those of the pencil.
  const Subinterval& subinterval;
  const Accuracy& accuracy;
  const Settings& settings;
  Random& random;
  Monitor& monitor;
  SearchHints hints = {};

  /// Half the width of the subinterval, or of the narrowest filter.
  [[nodiscard]] double radius() const {
    constexpr double narrowest = 1e-4;  // Poles much nearer to the real axis would cost the factors too many digits.
    return std::max(subinterval.width() / 2, narrowest * std::abs(subinterval.centre()));
  }

  /// For the Lanczos runs of a first pass. Refinement makes up for vectors on rows that are softer than is typical.
  [[nodiscard]] SearchGoal searchGoal() const { return accuracy.searchGoal(pencil.scales, pencil.scales.typicalRatio); }

  /// The filter for the subinterval, with `usualNodes` unless the settings say how many.
  [[nodiscard]] RationalFilter filter(int usualNodes) const;
  /// Collective. Factors the pencil at the poles, on as many groups of ranks as the settings say or as pay.
  [[nodiscard]] FilterOperator factorFilter(const RationalFilter& rational, FilterRows rows) const;
  /// Collective. One phase of work on the subdomains of this rank, on its threads.
  void forEachSubdomain(const char* label, const std::function<void(int)>& work) const;

  /// Collective. A factor at the real shift sigma, which it chooses unless the settings give it.
  [[nodiscard]] std::shared_ptr<SplitShiftedFactor> factorAtShift() const;
};

}  // namespace RFDDES
