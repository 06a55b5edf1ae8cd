// Compares and lists the names that users write in parameter lists.
#pragma once

#include <string>
#include <vector>

namespace RFDDES {

/// In lower case, with spaces for underscores and hyphens.
inline std::string canonicalName(std::string name) {
  for (char& c : name) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    if (c == '_' || c == '-') c = ' ';
  }
  return name;
}

inline std::string joined(const std::vector<std::string>& names) {
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ", ") + name;
  return list;
}

}  // namespace RFDDES
