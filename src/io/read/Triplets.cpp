#include "io/read/Triplets.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

using Fields = std::vector<std::string_view>;

enum Width { realTriplet = 3, complexTriplet = 4, labelledTriplet = 5 };

bool nextFields(LineReader& lines, Fields& fields) {
  while (lines.next()) {
    if (isTripletComment(lines.line())) continue;
    splitFields(lines.line(), fields);
    return true;
  }
  return false;
}

long long readKey(const LineReader& lines, std::string_view word, const char* what) {
  const long long index = parseInteger(word).value_or(-1);
  if (index < 0 || index > Limits::rows) {
    lines.fail(text("the ", what, " index ", excerpt(word), " is not a whole number from 0 to ", Limits::rows, "."));
  }
  return index;
}

LooseEntry readEntry(const LineReader& lines, const Fields& fields, int width) {
  if (length(fields) != width) {
    lines.fail(text("there are ", fields.size(), " fields, where the lines before have ", width, "."));
  }
  if (width == labelledTriplet) {
    return {readLabel(lines, fields[0], fields[1]).key(), readLabel(lines, fields[2], fields[3]).key(),
            readFiniteValue(lines, fields[4]), 0};
  }
  return {readKey(lines, fields[0], "row"), readKey(lines, fields[1], "column"), readFiniteValue(lines, fields[2]),
          width == complexTriplet ? readFiniteValue(lines, fields[3]) : 0};
}

/// What a spreadsheet writes for a formula that has failed.
bool startsWithErrorCell(std::string_view line) {
  constexpr std::array<std::string_view, 7> cells{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
  return std::find(cells.begin(), cells.end(), line.substr(0, line.find_first_of(", \t"))) != cells.end();
}

/// FEAST's first line, "n n entries", looks like an entry. `matrix` has all the others.
void settleFirstLine(const LooseEntry& first, long long line, LooseMatrix& matrix) {
  const bool counts = first.real == static_cast<double>(matrix.entries) && matrix.entries > 0;
  const bool encloses = matrix.largestKey <= first.row;
  if (counts && encloses) {
    matrix.size = first.row;
    matrix.mayBeCut = false;
    return;
  }
  const std::string doubt = text("if this line gives the size and the number of entries, then ",
                                 encloses ? text("the file should not have ", matrix.entries, " of them")
                                          : text("the index ", matrix.largestKey, " is too large"),
                                 ".");
  if (matrix.complex) failAtLine(matrix.name, line, doubt + " It cannot be an entry, since those are complex.");
  if (encloses && matrix.leastKey < first.row) {
    failAtLine(matrix.name, line, doubt + " If it is an entry, write its value with a decimal point.");
  }
  matrix.add(first);
  // It was held back, and entries are summed in the order of the file.
  if (!matrix.sample.empty() && first.real != 0 && matrix.sample.back().row == first.row &&
      matrix.sample.back().column == first.row) {
    std::rotate(matrix.sample.begin(), matrix.sample.end() - 1, matrix.sample.end());
  }
}

}  // namespace

bool isTripletComment(std::string_view line) {
  line = trimmed(line);
  return line.empty() || line[0] == '%' || (line[0] == '#' && !startsWithErrorCell(line)) || line[0] == '*';
}

bool isTripletLine(std::string_view line) {
  Fields fields;
  splitFields(line, fields);
  return fields.size() >= realTriplet && fields.size() <= labelledTriplet && parseInteger(fields[0]) &&
         parseInteger(fields[1]);
}

LooseMatrix readTriplets(LineReader& lines, Share share) {
  Fields fields;
  if (!nextFields(lines, fields) || !isTripletLine(lines.line())) {
    lines.fail(excerpt(trimmed(lines.line())) + " is neither an entry like '1 2 0.5' nor a Matrix Market banner. " +
               "A comment starts with %, # or *.");
  }
  const long long firstLine = lines.lineNumber();
  std::optional<LooseEntry> doubtful;
  bool more = true;
  if (fields.size() == realTriplet && fields[0] == fields[1] &&
      std::all_of(fields[2].begin(), fields[2].end(), isDigit)) {
    doubtful = readEntry(lines, fields, realTriplet);
    more = nextFields(lines, fields);
  }
  const int width = !doubtful || (more && fields.size() == complexTriplet) ? length(fields) : realTriplet;

  LooseMatrix matrix(lines.text().name, width == labelledTriplet, share);
  matrix.complex = width == complexTriplet;
  matrix.mayBeCut = true;
  for (; more; more = nextFields(lines, fields)) matrix.add(readEntry(lines, fields, width));
  if (doubtful) settleFirstLine(*doubtful, firstLine, matrix);
  return matrix;
}

}  // namespace RFDDES
