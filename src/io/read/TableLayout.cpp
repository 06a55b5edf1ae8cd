#include "io/read/TableLayout.hpp"

#include <algorithm>
#include <initializer_list>
#include <numeric>
#include <utility>

#include "io/Words.hpp"

namespace RFDDES {
namespace {

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

struct Row {
  Row(std::string_view text, long long lineNumber) : line(text), number(lineNumber) {
    Cells views;
    separator = splitCells(line, views);
    while (margin < views.size() && views[margin].empty()) ++margin;
    cells.assign(views.begin() + static_cast<std::ptrdiff_t>(margin), views.end());
  }

  [[nodiscard]] bool hasNumbersFrom(std::size_t first) const {
    return cells.size() > first + 1 && isNumber(cells[first]) && isNumber(cells[first + 1]);
  }
  [[nodiscard]] bool countsFrom(std::size_t first) const {
    for (const std::string& cell : cells) {
      if (cell != std::to_string(first++)) return false;
    }
    return true;
  }

  std::string line;
  long long number;
  char separator = ' ';
  std::size_t margin = 0;
  std::vector<std::string> cells;
};

/// It has no cells at the end of the text.
Row nextRow(LineReader& lines) {
  while (lines.next()) {
    if (isTableComment(lines.line())) continue;
    if (Row next(lines.line(), lines.lineNumber()); !next.cells.empty()) return next;
  }
  return {"", 0};
}

/// The rows of text at the top, and then the first of numbers, which may have a label. None if that does not come soon.
std::vector<Row> rowsToFirstNumbers(LineReader& lines) {
  constexpr std::size_t mostTexts = 8;
  std::vector<Row> rows;
  while (rows.size() <= mostTexts) {
    Row next = nextRow(lines);
    const bool isLabelled = !rows.empty() && rows.back().margin == next.margin + 1 && next.hasNumbersFrom(1);
    if (rows.emplace_back(std::move(next)).hasNumbersFrom(0) || isLabelled) return rows;
  }
  return {};
}

/// The cells of a line of text, right of the margin of the table below it.
std::vector<std::string> namesOver(const Row& text, const Row& below) {
  Cells cells;
  splitCells(below.separator == '\t' ? trimmed(text.line) : text.line, below.separator, cells);
  std::vector<std::string> names;
  for (std::size_t k = below.margin; k < cells.size(); ++k) names.push_back(lowerCase(cells[k]));
  // R and pandas may leave out the name of the index.
  if (names.size() + 1 == below.cells.size() && names.size() > 1) names.insert(names.begin(), "");
  return names;
}

/// A line that has a number in a cell, sets something or names a format, a card or a file could change the matrix.
bool isMereText(const Row& text, char separator) {
  const std::string line = lowerCase(trimmed(text.line));
  if (line.size() == 5 && line.rfind("sep=", 0) == 0) return true;
  Cells cells;
  splitCells(line, separator, cells);
  return std::none_of(cells.begin(), cells.end(), isNumber) && line.find('=') == std::string::npos &&
         line.find("matrixmarket") == std::string::npos && line.rfind("include", 0) != 0 && line.rfind("dmig", 0) != 0;
}

enum Field : std::size_t { row, column, value, imaginary, unknown };

Field fieldNamed(std::string_view name) {
  const std::string_view word = name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  // Column1 and V2 are the names of unnamed columns.
  if (!name.empty() && isDigit(name.back())) return unknown;
  if (word == "im" || name.find("imag") != std::string_view::npos || name.find("_im") != std::string_view::npos) {
    return imaginary;
  }
  if (isAmong(word, {"row", "rows", "i", "ii", "irow", "irn"})) return row;
  if (isAmong(word, {"column", "columns", "col", "cols", "j", "jj", "jcol", "jcn"})) return column;
  return isAmong(word, {"value", "values", "val", "vals", "v", "data", "entry", "real", "re"}) ? value : unknown;
}

bool hasField(const std::vector<std::string>& heading, Field field) {
  return std::count_if(heading.begin(), heading.end(), [&](auto& name) { return fieldNamed(name) == field; }) == 1;
}

/// Whether a line of text is rather the row above `below`, with a fault in its first cells. A card of Nastran is not.
bool isFaultyRow(const Row& text, const Row& below) {
  const char start = trimmed(text.line).front();
  return text.separator == below.separator && text.margin == below.margin && text.cells.size() == below.cells.size() &&
         isNumber(text.cells.back()) && !isLetter(start) && start != '+' && start != '$';
}

/// Takes the columns of remarks off the right of a heading that names all fields of an entry.
void dropRemarks(const Row& first, TableLayout& layout) {
  std::vector<std::string>& heading = layout.heading;
  if (!namesPositions(heading) || !hasField(heading, value)) return;
  while (fieldNamed(heading.back()) == unknown &&
         (heading.size() > first.cells.size() || !isNumber(first.cells[heading.size() - 1]))) {
    layout.remarks = heading.back();
    heading.pop_back();
  }
  if (heading.size() > layout.width || !layout.remarks.empty()) layout.width = heading.size();
}

}  // namespace

bool isTableComment(std::string_view line) {
  line = trimmed(line);
  if (line.empty() || line[0] != '#') return line.empty() || line[0] == '%' || line[0] == '*';
  const std::string_view cell = line.substr(0, line.find_first_of(",;| \t"));
  const bool shouts =
      cell.size() > 3 && cell == upperCase(cell) && cell[1] >= 'A' && (cell.back() == '!' || cell.back() == '?');
  return !shouts && !isAmong(cell, {"#N/A", "#NV", "#N/D", "#N/B"});
}

std::optional<TableLayout> layoutOf(LineReader lines) {
  std::vector<Row> texts = rowsToFirstNumbers(lines);
  if (texts.empty()) return std::nullopt;
  Row first = texts.back();
  texts.pop_back();
  const Row second = nextRow(lines);
  const std::size_t nextWidth = second.cells.size();

  TableLayout layout;
  const bool isNumbered = first.countsFrom(0) || (first.margin > 0 && first.countsFrom(1));
  if (isNumbered && nextWidth == first.cells.size() + 1) {
    layout.heading = namesOver(first, second);
    first = second;
  } else if (first.cells.size() == 2 && first.separator == ' ' && nextWidth != 2) {
    return std::nullopt;
  } else if (!texts.empty() && isFaultyRow(texts.back(), first)) {
    first = texts.back();
    texts.pop_back();
  }
  for (const Row& text : texts) {
    if (!isMereText(text, first.separator)) return std::nullopt;
  }
  layout.firstLine = first.number;
  layout.margin = first.margin;
  // The first entry may lack its value.
  layout.width = first.cells.size() == 2 ? std::max<std::size_t>(2, nextWidth) : first.cells.size();
  if (layout.heading.empty() && !texts.empty()) {
    layout.heading = namesOver(texts.back(), first);
    dropRemarks(first, layout);
    if (layout.heading.size() == layout.width) texts.pop_back();
  }
  if (layout.heading.size() != layout.width) layout.heading.clear();
  layout.mayBeHeading =
      layout.heading.empty() && (first.countsFrom(0) || (first.separator != ' ' && first.countsFrom(1)));
  for (const Row& text : texts) {
    if (layout.title.empty() && text.line.find('=') == std::string::npos) layout.title = trimmed(text.line);
  }
  return layout;
}

bool namesIndex(const std::vector<std::string>& heading) {
  return !heading.empty() && (heading[0].empty() || heading[0].rfind("unnamed: 0", 0) == 0);
}

bool namesPositions(const std::vector<std::string>& heading) {
  return hasField(heading, row) && hasField(heading, column);
}

std::vector<std::size_t> fieldColumns(const std::vector<std::string>& heading) {
  const std::size_t width = heading.size();
  std::vector<std::size_t> columns(width);
  std::iota(columns.begin(), columns.end(), 0);
  if (width > imaginary + 1) return namesPositions(heading) ? std::vector<std::size_t>() : columns;
  const bool isNumbered = !heading.back().empty() && isDigit(heading.back().back()) && !namesPositions(heading);
  if (hasField(heading, imaginary) != (width > imaginary) && !isNumbered) return {};

  std::vector<std::size_t> unnamed;
  std::fill(columns.begin(), columns.end(), width);
  for (std::size_t k = 0; k < width; ++k) {
    const Field field = fieldNamed(heading[k]);
    if (field < width && hasField(heading, field)) {
      columns[field] = k;
    } else {
      unnamed.push_back(k);
    }
  }
  auto next = unnamed.begin();
  for (std::size_t& place : columns) place = place == width ? *next++ : place;
  return columns;
}

}  // namespace RFDDES
