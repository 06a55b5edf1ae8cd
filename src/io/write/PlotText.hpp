// The SVG picture of a result: the spectrum above, and the residuals below.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "RFDDES_Report.hpp"

namespace RFDDES {

/// With `hertz`, the spectrum is drawn as frequencies.
/// With the running shares of the effective mass, it has a third panel for those.
std::string plotText(const Report& report, bool hertz = false,
                     const std::vector<std::array<double, 3>>& massShares = {});

}  // namespace RFDDES
