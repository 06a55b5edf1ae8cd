#include "io/read/NastranLine.hpp"

#include <algorithm>

#include "io/Words.hpp"
#include "io/read/Limits.hpp"

namespace RFDDES {

NastranLine::NastranLine(std::string_view raw) {
  constexpr std::size_t narrow = 8;
  // OptiStruct has these comments too.
  if (trimmed(raw).substr(0, 1) == "#" || trimmed(raw).substr(0, 2) == "//") return;
  for (const char c : raw.substr(0, raw.find('$')))
    text.append(c == '\t' ? narrow - text.size() % narrow : 1, c == '\t' ? ' ' : c);
  const std::string_view start = trimmed(text);
  const auto isInWord = [](char c) { return isLetter(c) || isDigit(c); };
  word = upperCase(start.substr(0, std::find_if_not(start.begin(), start.end(), isInWord) - start.begin()));

  std::string_view rest = text;
  // A comma further on would be a decimal one, in a fixed field.
  const bool free = rest.substr(0, narrow + 2).find(',') != std::string_view::npos;
  const auto take = [&](std::size_t width) {
    const std::string_view field = rest.substr(0, free ? rest.find(',') : width);
    rest.remove_prefix(std::min(rest.size(), field.size() + (free ? 1 : 0)));
    return trimmed(field);
  };
  head = take(narrow);
  const bool wide = head.find('*') != std::string_view::npos;
  count = wide ? 1 : 2;
  for (int g = 0; g < count; ++g) {
    for (std::string_view& field : groups[g]) field = take(wide ? 2 * narrow : narrow);
  }
  tail = take(narrow);
  overflows = free && std::any_of(rest.begin(), rest.end(), [](char c) { return c != ',' && !isBlank(c); });
}

std::string readIncludedPath(LineReader& lines) {
  std::string_view rest = trimmed(trimmed(lines.line()).substr(std::string_view("INCLUDE").size()));
  if (!rest.empty() && (rest[0] == ',' || rest[0] == '=')) rest = trimmed(rest.substr(1));
  const char quote = rest.empty() ? ' ' : rest[0];
  if (quote != '\'' && quote != '"') return std::string(trimmed(rest.substr(0, rest.find('$'))));

  const long long firstLine = lines.lineNumber();
  std::string path;
  for (rest.remove_prefix(1); rest.find(quote) == std::string_view::npos; rest = trimmed(lines.line())) {
    path += rest;
    if (path.size() > Limits::pathBytes || !lines.next()) {
      failAtLine(lines.text().name, firstLine, "the name after INCLUDE lacks its closing quote.");
    }
  }
  const std::size_t closing = rest.find(quote);
  if (const std::string_view after = trimmed(rest.substr(closing + 1)); !after.empty() && after[0] != '$') {
    lines.fail("unexpected " + excerpt(after) + " after the name of the file to include.");
  }
  return path.append(trimmed(rest.substr(0, closing)));
}

}  // namespace RFDDES
