#include "io/read/MatrixMarket.hpp"

#include <algorithm>
#include <limits>
#include <string>
#include <tuple>

#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "io/read/PlainLine.hpp"

namespace RFDDES {
namespace {

constexpr std::string_view keyword = "matrixmarket";

/// The line up to a comment, without blanks around it.
std::string_view dataOf(std::string_view line) {
  return trimmed(line.substr(0, line.find_first_of("%#")));
}

std::string_view afterPercentSigns(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of("% \t"), line.size()));
}

MatrixMarketHeader readBanner(const LineReader& lines) {
  const std::string banner = lowerCase(afterPercentSigns(lines.line()));
  std::string_view rest = std::string_view(banner).substr(keyword.size());
  const std::string_view object = takeWord(rest);
  const std::string_view format = takeWord(rest);
  const std::string_view field = takeWord(rest);
  const std::string_view symmetry = takeWord(rest);
  const auto refuse = [&](std::string_view word, const std::string& wanted) {
    lines.fail("the banner has " + (word.empty() ? "nothing" : excerpt(word)) + " where it needs " + wanted + ".");
  };
  if (object != "matrix") refuse(object, "'matrix'");
  if (format != "coordinate" && format != "array") refuse(format, "'coordinate' or 'array'");
  const bool complex = field == "complex";
  if (field != "real" && field != "double" && field != "integer" && field != "unsigned-integer" && field != "pattern" &&
      !complex) {
    refuse(field, "'real', 'complex', 'integer' or 'pattern'");
  }
  if (symmetry == "skew-symmetric") lines.fail("the matrix is skew-symmetric, but it must be symmetric.");
  if (symmetry != "general" && symmetry != "symmetric" && symmetry != "hermitian") {
    refuse(symmetry, "'general', 'symmetric' or 'hermitian'");
  }
  if (format == "array" && field == "pattern") lines.fail("an array cannot be a pattern.");
  return {format == "coordinate", field == "pattern", {symmetry != "general", complex, symmetry == "hermitian"}};
}

[[noreturn]] void failOnSurplus(const LineReader& lines, const MatrixMarketHeader& header) {
  lines.fail("there are more entries than the " + std::to_string(header.entries) + " that the header announces.");
}

void refuseSecondBanner(const LineReader& lines) {
  if (isWholeBanner(lines.line())) lines.fail("a second matrix starts here. Put each in a file of its own.");
}

double readImaginaryPart(const LineReader& lines, std::string_view word) {
  if (word.empty()) lines.fail("the imaginary part is missing, and the banner says 'complex'.");
  return readFiniteValue(lines, word);
}

/// False for a blank line or a comment.
bool readEntry(const LineReader& lines, const MatrixMarketHeader& header, PlainLine& read) {
  std::string_view rest = dataOf(lines.line());
  if (rest.empty()) {
    refuseSecondBanner(lines);
    return false;
  }
  const auto takeIndex = [&](const char* what) {
    const std::string_view word = takeWord(rest);
    return parseInteger(word) == 0 ? 0 : readIndex(lines, word, header.size, what) + 1;
  };
  read.row = takeIndex("row");
  read.column = takeIndex("column");
  read.real = header.pattern ? 1.0 : readFiniteValue(lines, takeWord(rest));
  if (header.storage.complex) read.imaginary = readImaginaryPart(lines, takeWord(rest));
  if (!rest.empty()) {
    lines.fail("unexpected " + excerpt(trimmed(rest)) +
               (header.pattern ? " after the indices; a pattern has no values." : " after the value."));
  }
  return true;
}

long long readArrayLines(LineReader& lines, const MatrixMarketHeader& header, StoredMatrix& matrix) {
  long long count = 0;
  StoredEntry entry{0, 0, 0.0};
  while (lines.next()) {
    refuseSecondBanner(lines);
    for (std::string_view rest = dataOf(lines.line()); !rest.empty(); ++count) {
      if (count == header.entries) failOnSurplus(lines, header);
      entry.value = readFiniteValue(lines, takeWord(rest));
      const double imaginaryPart = header.storage.complex ? readImaginaryPart(lines, takeWord(rest)) : 0;
      if (entry.value != 0 || imaginaryPart != 0) matrix.add(entry, lines.lineNumber(), imaginaryPart);
      if (++entry.row < header.size) continue;
      ++entry.column;
      entry.row = header.storage.symmetric ? entry.column : 0;
    }
  }
  return count;
}

/// The format counts from 1, but some programs write it from 0.
FirstIndex firstIndexOf(const StoredMatrix& matrix, const std::string& name) {
  if (matrix.firstLineOfZero() == 0) return matrix.reachesEnd() ? FirstIndex::one : FirstIndex::open;
  if (!matrix.reachesEnd()) return FirstIndex::zero;
  const std::string size = std::to_string(matrix.size());
  failAtLine(name, matrix.firstLineOfZero(),
             "the index 0 is outside the range 1 to " + size +
                 ". The file cannot count from 0, since it has the index " + size + " too.");
}

}  // namespace

bool isMatrixMarketBanner(std::string_view line) {
  const std::string_view rest = afterPercentSigns(line);
  return line.find('%') < line.size() - rest.size() && lowerCase(rest.substr(0, keyword.size())) == keyword;
}

bool isWholeBanner(std::string_view line) {
  if (!isMatrixMarketBanner(line)) return false;
  const std::string banner = lowerCase(afterPercentSigns(line).substr(keyword.size()));
  std::string_view rest = banner;
  takeWord(rest);
  const std::string_view format = takeWord(rest);
  return format == "coordinate" || format == "array";
}

MatrixMarketHeader readMatrixMarketHeader(LineReader& lines, int knownSize) {
  MatrixMarketHeader header = readBanner(lines);
  const auto kindOf = [](const MatrixMarketHeader& of) {
    return std::tuple(of.coordinate, of.pattern, of.storage.symmetric, of.storage.complex, of.storage.conjugated);
  };
  do {
    if (!lines.next()) lines.fail("the file ends before the size of the matrix.");
    if (isWholeBanner(lines.line()) && kindOf(readBanner(lines)) != kindOf(header)) {
      lines.fail("this banner contradicts the first.");
    }
  } while (dataOf(lines.line()).empty());

  std::string_view rest = dataOf(lines.line());
  const long long rows = readCount(lines, takeWord(rest), "rows");
  const long long columns = readCount(lines, takeWord(rest), "columns");
  const long long side = std::min(rows, Limits::rows);
  const long long arrayEntries = header.storage.symmetric ? side * (side + 1) / 2 : side * side;
  header.entries = header.coordinate ? readCount(lines, takeWord(rest), "entries") : arrayEntries;
  if (!rest.empty()) lines.fail("unexpected " + excerpt(trimmed(rest)) + " after the size of the matrix.");
  header.size = checkSizes(lines, rows, columns, header.entries, knownSize);
  return header;
}

long long readCoordinateLines(LineReader& lines, const MatrixMarketHeader& header, long long endOffset,
                              StoredMatrix& matrix) {
  long long count = 0;
  PlainLine read;
  while (lines.offset() < endOffset && lines.next()) {
    const bool isPlain = !header.pattern && readPlainLine(lines, header.storage.complex, read) &&
                         std::max(read.row, read.column) <= header.size;
    if (!isPlain && !readEntry(lines, header, read)) continue;
    if (++count > header.entries) failOnSurplus(lines, header);
    matrix.add({read.row - 1, read.column - 1, read.real}, lines.lineNumber(), read.imaginary);
  }
  return count;
}

Contents readMatrixMarket(LineReader& lines, const ReadRequest& request) {
  const MatrixMarketHeader header = readMatrixMarketHeader(lines, request.knownSize);
  Contents contents;
  StoredMatrix& matrix = contents.stored.emplace(header.size, header.storage, request.share.rows(header.size));
  const long long count = header.coordinate
                              ? readCoordinateLines(lines, header, std::numeric_limits<long long>::max(), matrix)
                              : readArrayLines(lines, header, matrix);
  if (count < header.entries) {
    lines.fail("the file ends after " + std::to_string(count) + " of the " + std::to_string(header.entries) +
               " entries that the header announces.");
  }
  matrix.refuseMirroredPairs(lines.text().name);
  if (header.coordinate) contents.firstIndex = firstIndexOf(matrix, lines.text().name);
  const bool isShown = contents.firstIndex == FirstIndex::zero;
  if (isShown || (contents.firstIndex == FirstIndex::open && request.fromZero)) {
    matrix.countFromZero();
    contents.notes.push_back(
        std::string("Its indices were counted from 0, although Matrix Market counts from 1, since ") +
        (isShown ? "it has" : "the other file has") + " the index 0.");
  }
  return contents;
}

}  // namespace RFDDES
