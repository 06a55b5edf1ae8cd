// The JSON report; doc/program.md describes its members.
#pragma once

#include <string>

#include "RFDDES_Report.hpp"
#include "cli/Options.hpp"
#include "cli/RunRecord.hpp"

namespace RFDDES {

std::string reportText(const Report& report, const Options& options, const RunRecord& run);

}  // namespace RFDDES
