// What the values of a solve are to its user.
#pragma once

#include <string>

#include "RFDDES_Report.hpp"

namespace RFDDES {

inline bool hasLoadFactors(const Report& report) {
  for (const auto& [name, value] : report.parameters) {
    if (name == "Problem Type") return std::get<std::string>(value) == "buckling";
  }
  return false;
}

/// What one pair of the answer is called.
inline std::string nounFor(const Report& report, bool hertz) {
  return hertz ? "mode" : hasLoadFactors(report) ? "load factor" : "eigenvalue";
}

}  // namespace RFDDES
