// The text of the values file.
#pragma once

#include <string>

#include "RFDDES_Report.hpp"

namespace RFDDES {

/// One line for each eigenvalue, below comments that say whether the result has converged. With `hertz` it starts
/// with the frequency, and ends with the eigenvalue.
std::string valuesText(const Report& report, bool hertz = false);

/// Starts every line of `text` with "# ".
std::string asComment(const std::string& text);

}  // namespace RFDDES
