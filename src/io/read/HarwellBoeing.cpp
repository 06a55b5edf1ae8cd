#include "io/read/HarwellBoeing.hpp"

#include <string>
#include <vector>

#include "io/Words.hpp"
#include "io/read/FortranFields.hpp"
#include "io/read/MatrixMarket.hpp"

namespace RFDDES {
namespace {

struct Header {
  bool pattern = false;
  Storage storage;
  int size = 0;
  long long entries = 0;
  FortranFormat pointerFormat;
  FortranFormat indexFormat;
  FortranFormat valueFormat;
};

/// The fifth count, which Rutherford-Boeing dropped, is that of the cards with right-hand sides.
bool announcesRightHandSides(std::string_view cardCounts) {
  for (int i = 0; i < 4; ++i) takeWord(cardCounts);
  return parseInteger(takeWord(cardCounts)).value_or(0) > 0;
}

Header readHeader(LineReader& lines, bool hasRightHandSides, int knownSize) {
  std::string_view rest = lines.line();
  const std::string type = lowerCase(takeWord(rest));
  if (type[0] == 'q') lines.fail("the values of this matrix are in another file; join them first.");
  if (type[1] == 'z') lines.fail("the matrix is skew-symmetric, but it must be symmetric.");
  if (type[2] == 'e') lines.fail("the file holds element matrices; assemble them first.");

  Header header;
  header.pattern = type[0] == 'p';
  header.storage = {type[1] == 's' || type[1] == 'h', type[0] == 'c', type[1] == 'h'};
  const long long rows = readCount(lines, takeWord(rest), "rows");
  const long long columns = readCount(lines, takeWord(rest), "columns");
  header.entries = readCount(lines, takeWord(rest), "entries");
  header.size = checkSizes(lines, rows, columns, header.entries, knownSize);

  if (!lines.nextFilled()) lines.fail("the file ends before the line of Fortran formats.");
  rest = lines.line();
  header.pointerFormat = takeFortranFormat(lines, rest, "column pointers");
  header.indexFormat = takeFortranFormat(lines, rest, "row indices");
  if (!header.pattern) header.valueFormat = takeFortranFormat(lines, rest, "values");
  if (hasRightHandSides && !lines.nextFilled()) lines.fail("the file ends inside its header.");
  return header;
}

/// Where each column starts among the entries, counted from 0, and where the last one ends.
std::vector<long long> readColumnStarts(LineReader& lines, const Header& header) {
  FortranFields fields(lines, header.pointerFormat, header.size + 1LL, "column pointers");
  std::vector<long long> starts;
  for (int column = 0; column <= header.size; ++column) {
    const std::string_view word = fields.nextWord();
    const long long least = column == header.size ? header.entries + 1 : starts.empty() ? 1 : starts.back() + 1;
    const long long most = column == 0 ? 1 : header.entries + 1;
    const long long pointer = parseInteger(word).value_or(0);
    if (pointer < least || pointer > most) {
      lines.fail("column pointer " + std::to_string(column + 1) + " is " + excerpt(word) +
                 ", but the pointers must rise from 1 to " + std::to_string(header.entries + 1) +
                 ", one more than the number of entries.");
    }
    starts.push_back(pointer - 1);
  }
  return starts;
}

/// Adds the entries with the value 1, and returns for each entry of the file whether it was kept.
std::vector<bool> readPositions(LineReader& lines, const Header& header, StoredMatrix& matrix) {
  const std::vector<long long> starts = readColumnStarts(lines, header);
  FortranFields fields(lines, header.indexFormat, header.entries, "row indices");
  std::vector<bool> kept;
  for (int column = 0; column < header.size; ++column) {
    for (long long k = starts[column]; k < starts[column + 1]; ++k) {
      const int row = readIndex(lines, fields.nextWord(), header.size, "row");
      kept.push_back(matrix.add({row, column, 1.0}, lines.lineNumber()));
    }
  }
  return kept;
}

void readValues(LineReader& lines, const Header& header, const std::vector<bool>& kept, StoredMatrix& matrix) {
  const bool complex = header.storage.complex;
  FortranFields fields(lines, header.valueFormat, (complex ? 2 : 1) * header.entries, "values");
  std::size_t next = 0;
  for (const bool isKept : kept) {
    const double value = fields.nextValue();
    const double imaginaryPart = complex ? fields.nextValue() : 0;
    if (!isKept) continue;
    if (complex) matrix.imaginaryParts()[next].value = imaginaryPart;
    matrix.entries()[next++].value = value;
  }
}

/// Right-hand sides and remarks are of no use, but other numbers could be entries.
void skipTheRest(LineReader& lines, bool hasRightHandSides) {
  while (lines.nextFilled()) {
    std::string_view rest = lines.line();
    const std::string_view first = takeWord(rest);
    if ((isTypeLine(first) && parseInteger(takeWord(rest))) || isWholeBanner(lines.line())) {
      lines.fail("this line belongs to the header of a second matrix. Put each in a file of its own.");
    }
    if (!hasRightHandSides && (isDigit(first[0]) || first[0] == '-' || first[0] == '.' || first[0] == '+')) {
      lines.fail(
          "the matrix has ended, and its header announces nothing more. If a second one starts here, put each in a "
          "file of its own.");
    }
  }
}

}  // namespace

bool isTypeLine(std::string_view line) {
  const std::string type = lowerCase(takeWord(line));
  const auto among = [](char c, std::string_view letters) { return letters.find(c) != std::string_view::npos; };
  return type.size() == 3 && among(type[0], "rcipq") && among(type[1], "suhzr") && among(type[2], "ae");
}

std::optional<StoredMatrix> readHarwellBoeing(LineReader& lines, Share share, int knownSize) {
  bool hasRightHandSides = false;
  int linesPassed = 0;
  do {
    hasRightHandSides = announcesRightHandSides(lines.line());
    if (++linesPassed > 2 || !lines.nextFilled()) return std::nullopt;
  } while (!isTypeLine(lines.line()));

  const Header header = readHeader(lines, hasRightHandSides, knownSize);
  StoredMatrix matrix(header.size, header.storage, share.rows(header.size));
  const std::vector<bool> kept = readPositions(lines, header, matrix);
  if (!header.pattern) readValues(lines, header, kept, matrix);
  skipTheRest(lines, hasRightHandSides);
  return matrix;
}

}  // namespace RFDDES
