#include "io/read/NodeList.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/LineReader.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr std::size_t none = std::string_view::npos;

/// The comments are those of scripts, MATLAB, ANSYS, Nastran, Abaqus and C++.
std::string_view dataOf(std::string_view line) {
  return trimmed(line.substr(0, std::min({line.find_first_of("#%!$"), line.find("**"), line.find("//")})));
}

std::string withBlankSeparators(std::string_view line) {
  constexpr std::string_view separators = ",;\"'[]";
  std::string words(line);
  std::replace_if(
      words.begin(), words.end(), [&](char c) { return separators.find(c) != none; }, ' ');
  return words;
}

/// Whether the first line names the list. Throws InputError if it shows that the numbers are more than nodes.
bool isHeading(const LineReader& lines, std::string_view line) {
  if (line.front() == '*') {
    const std::string keyword = lowerCase(line);
    if (keyword.rfind("*nset", 0) == 0 && keyword.find("generate") == none) return true;
    lines.fail(excerpt(line) + " does not head a plain list of nodes, as *NSET without GENERATE does.");
  }
  const std::string words = withBlankSeparators(line);
  if (!isLetter(trimmed(words).front())) return false;
  if (std::string_view rest = words; std::any_of(line.begin(), line.end(), isDigit)) {
    for (std::string_view word = takeWord(rest); !word.empty(); word = takeWord(rest)) {
      if (parseInteger(word)) return false;
    }
  }
  const bool hasColumns = line.substr(0, line.find_last_not_of(",;\t") + 1).find_first_of(",;\t") != none;
  // Between blanks, several words may be one name, such as "Node Label".
  const bool hasCoordinates = (lowerCase(words) + " ").find(" x ") != none;
  if (hasColumns || hasCoordinates)
    lines.fail("the heading " + excerpt(line) + " names several columns. Keep only that of the nodes.");
  return true;
}

long long readNode(const LineReader& lines, std::string_view word) {
  // Fortran's spelling would make a number of a range such as 100-2.
  const bool isRange = word.find_first_of("eE") == none && word.find_first_of("+-", 1) != none;
  const std::optional<long long> node = isRange ? std::nullopt : parseInteger(word);
  if (!node) lines.fail(excerpt(word) + " is not the number of a node. List each, parted by commas, blanks or lines.");
  return *node;
}

}  // namespace

std::vector<long long> readNodeList(DecodedText input, const std::vector<long long>& known) {
  std::vector<bool> isListed(known.size());
  LineReader lines(std::move(input));
  for (bool isFirst = true; lines.next();) {
    const std::string_view line = dataOf(lines.line());
    const std::string words = withBlankSeparators(line);
    if (trimmed(words).empty() || (std::exchange(isFirst, false) && isHeading(lines, line))) continue;
    std::string_view rest = words;
    for (std::string_view word = takeWord(rest); !word.empty(); word = takeWord(rest)) {
      const long long node = readNode(lines, word);
      const auto found = std::lower_bound(known.begin(), known.end(), node);
      if (found == known.end() || *found != node) {
        lines.fail("the node " + excerpt(word) +
                   " has no row in the matrices. It is not in the model, or is held in every direction.");
      }
      isListed[found - known.begin()] = true;
    }
  }
  std::vector<long long> nodes;
  for (int k = 0; k < length(known); ++k) {
    if (isListed[k]) nodes.push_back(known[k]);
  }
  if (nodes.empty()) throw InputError(lines.text().name + ": the file lists no node.");
  return nodes;
}

}  // namespace RFDDES
