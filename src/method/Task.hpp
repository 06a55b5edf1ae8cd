// One window of one pencil, as a method gets it.
#pragma once

#include "method/Settings.hpp"
#include "pencil/SplitPencil.hpp"
#include "projection/Accuracy.hpp"
#include "support/Monitor.hpp"
#include "support/Random.hpp"

namespace RFDDES {

struct Task {
  const SplitPencil& pencil;
  const Window& window;
  const Accuracy& accuracy;
  const Settings& settings;
  double valueUnit;  ///< Turns eigenvalues into those of the caller, in which the settings are given.
  Random& random;
  Monitor& monitor;

  /// Half the width of the window. A filter much narrower would put its poles within rounding of the real axis.
  [[nodiscard]] double radius() const { return std::max(window.width() / 2, 1e-4 * std::abs(window.centre())); }

  /// The filter for the window, with `usualNodes` unless the settings say how many.
  [[nodiscard]] RationalFilter filter(int usualNodes) const {
    const int nodes = settings.quadratureNodes.value_or(usualNodes);
    monitor.parameter("Quadrature Nodes", static_cast<long long>(nodes));
    monitor.parameter("Quadrature Rule", std::string(nameOf(settings.rule)));
    return {settings.rule, nodes, window.centre(), radius()};
  }
};

}  // namespace RFDDES
