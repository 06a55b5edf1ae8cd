// The SVG picture of a result: the spectrum above, and the residuals below.
#pragma once

#include <string>

#include "RFDDES_Report.hpp"

namespace RFDDES {

/// With `hertz`, the spectrum is drawn as frequencies.
std::string plotText(const Report& report, bool hertz);

}  // namespace RFDDES
