// The few lines with which a solve ends.
#pragma once

#include <string>

#include "RFDDES_Report.hpp"
#include "cli/Options.hpp"
#include "cli/RunRecord.hpp"

namespace RFDDES {

std::string summaryText(const Report& report, const Options& options, const RunRecord& run);

}  // namespace RFDDES
