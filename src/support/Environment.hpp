// Variables of the environment of the process.
#pragma once

#include <cstdlib>
#include <optional>
#include <string>

namespace RFDDES {

inline std::optional<std::string> environmentVariable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? std::nullopt : std::optional<std::string>(value);
}

/// TMPDIR, or /tmp if that is unset or empty.
inline std::string temporaryFolder() {
  const std::string folder = environmentVariable("TMPDIR").value_or("");
  return folder.empty() ? "/tmp" : folder;
}

}  // namespace RFDDES
