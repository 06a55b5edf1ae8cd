// The report of a solve as JSON; doc/program.md describes its members.
#pragma once

#include <string>

#include "RFDDES_Report.hpp"
#include "io/write/Json.hpp"

namespace RFDDES {

std::string textOrNull(const std::string& text);

/// `more` has the members that only the front end knows.
std::string reportJson(const Report& report, const Json::Members& more = {});

}  // namespace RFDDES
