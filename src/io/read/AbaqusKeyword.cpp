#include "io/read/AbaqusKeyword.hpp"

#include <algorithm>
#include <array>

#include "io/Words.hpp"
#include "io/read/Limits.hpp"

namespace RFDDES {
namespace {

std::string squeezed(std::string_view text) {
  std::string word = upperCase(text);
  word.erase(std::remove_if(word.begin(), word.end(), isBlank), word.end());
  return word;
}

}  // namespace

std::string_view takeItem(std::string_view& rest) {
  std::size_t end = 0;
  for (bool quoted = false; end < rest.size() && (quoted || rest[end] != ','); ++end) quoted ^= rest[end] == '"';
  const std::string_view item = rest.substr(0, end);
  rest.remove_prefix(std::min(end + 1, rest.size()));
  return trimmed(item);
}

std::string_view unquoted(std::string_view item) {
  return item.size() > 1 && item.front() == '"' && item.back() == '"' ? item.substr(1, item.size() - 2) : item;
}

AbaqusKeyword readAbaqusKeyword(LineReader& lines, bool (*isParameter)(std::string_view line)) {
  std::string whole(trimmed(lines.line()).substr(1));
  // Abaqus goes on after any last comma. People also leave one before the data, which have no letter in front.
  while (!whole.empty() && whole.back() == ',' && whole.size() < Limits::lineBytes && lines.nextFilled()) {
    const std::string_view line = trimmed(lines.line());
    if (line.substr(0, 2) == "**") continue;
    if (!isLetter(line[0]) || (isParameter != nullptr && !isParameter(line))) {
      lines.stay();
      break;
    }
    whole += line;
  }
  std::string_view rest = whole;
  AbaqusKeyword keyword{squeezed(takeItem(rest)), {}};
  while (!rest.empty()) {
    const std::string_view item = takeItem(rest);
    if (item.empty()) continue;
    const std::size_t equals = std::min(item.find('='), item.size());
    const std::string_view value = unquoted(trimmed(item.substr(std::min(equals + 1, item.size()))));
    if (!keyword.parameters.emplace(squeezed(item.substr(0, equals)), value).second) {
      lines.fail("the parameter " + excerpt(item.substr(0, equals)) + " is given twice.");
    }
  }
  return keyword;
}

bool looksLikeKeyword(std::string_view line) {
  line = trimmed(line);
  return line.size() > 1 && line[0] == '*' && isLetter(line[1]);
}

bool isAbaqusInput(std::string_view line) {
  std::string_view rest = trimmed(line);
  if (rest.empty() || rest[0] != '*') return false;
  const std::string name = squeezed(takeItem(rest).substr(1));
  if (name.rfind("MATRIXINPUT", 0) == 0 || name == "INCLUDE" || name == "MATRIXASSEMBLE") return true;
  return looksLikeKeyword(line) && (isHarmlessKeyword(name) || rest.find('=') != std::string_view::npos);
}

bool isHarmlessKeyword(std::string_view name) {
  constexpr std::array<std::string_view, 12> names{"HEADING", "PREPRINT",   "NODE",      "NSET",
                                                   "STEP",    "ENDSTEP",    "FREQUENCY", "RESTART",
                                                   "OUTPUT",  "NODEOUTPUT", "NODEPRINT", "NODEFILE"};
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::string unknownKeywordAbove(const std::string& keyword) {
  return "this line belongs to the keyword " + keyword +
         ", which is not read and could change the matrix. Export the assembled matrices with *MATRIX OUTPUT; or if it "
         "is a comment, start it with **.";
}

}  // namespace RFDDES
