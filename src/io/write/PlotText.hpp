// The SVG picture of a result: the spectrum above, and the residuals below.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "RFDDES_Report.hpp"

namespace RFDDES {

/// Elements of SVG, with their upper left corner at the origin.
struct PlotPanel {
  std::string svg;
  int width = 0;
  int height = 0;
};

/// With `hertz`, the spectrum is drawn as frequencies.
/// With the running shares of the effective mass, it has a third panel for those. `beside` goes to the right.
std::string plotText(const Report& report, bool hertz = false,
                     const std::vector<std::array<double, 3>>& massShares = {}, const PlotPanel& beside = {});

}  // namespace RFDDES
