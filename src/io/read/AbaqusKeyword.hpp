// The keyword lines of an Abaqus input file.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "io/read/LineReader.hpp"

namespace RFDDES {

/// Its name and those of its parameters are in capitals and without blanks, which Abaqus ignores.
struct AbaqusKeyword {
  std::string name;
  std::map<std::string, std::string> parameters;
};

/// Removes the text up to the first comma outside quotes, and that comma.
std::string_view takeItem(std::string_view& rest);
std::string_view unquoted(std::string_view item);

/// Reads the current line, and the lines that continue it after a comma. Where data may start with a letter too,
/// `isParameter` tells the two apart.
AbaqusKeyword readAbaqusKeyword(LineReader& lines, bool (*isParameter)(std::string_view line) = nullptr);

/// Whether a line is one star and a letter, as a keyword is. In a plain list it may be a comment too.
bool looksLikeKeyword(std::string_view line);
/// Whether a line is a keyword beyond doubt: one that we know, or one with a parameter.
bool isAbaqusInput(std::string_view line);
/// Whether a keyword and its data leave the matrices as they are.
bool isHarmlessKeyword(std::string_view name);

/// The cause of the refusal of a line that follows such a keyword.
std::string unknownKeywordAbove(const std::string& keyword);

}  // namespace RFDDES
