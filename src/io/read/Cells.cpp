#include "io/read/Cells.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "io/Words.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

constexpr std::size_t none = std::string_view::npos;

bool isQuote(char c) {
  return c == '"' || c == '\'';
}

bool take(std::string_view& text, std::string_view prefix) {
  if (text.substr(0, prefix.size()) != prefix) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view takeDigits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// The number in C's spelling, if `mark` is its decimal mark.
std::optional<std::string> respelt(std::string_view cell, char mark) {
  const std::string_view other = mark == '.' ? "," : ".";
  std::string number = take(cell, "-") || take(cell, "\u2212") ? "-" : take(cell, "+") ? "+" : "";
  const std::string_view leading = takeDigits(cell);
  number += leading;
  constexpr std::size_t group = 3;
  const bool mayGroup = !leading.empty() && leading.size() <= group && leading[0] != '0';
  bool grouped = false;
  while (mayGroup && (take(cell, other) || take(cell, " ") || take(cell, "'") || take(cell, "\u00A0") ||
                      take(cell, "\u202F") || take(cell, "\u2019"))) {
    const std::string_view digits = takeDigits(cell);
    if (digits.size() != group) return std::nullopt;
    number += digits;
    grouped = true;
  }
  // Nobody groups the digits before an exponent.
  if (cell.find(other) != none || (grouped && cell.find_first_not_of(".,0123456789") != none)) return std::nullopt;
  number += cell;
  std::replace(number.begin(), number.end(), ',', '.');
  return parseReal(number) ? std::optional(number) : std::nullopt;
}

/// Whether a cell reads the same after respelt(), given that points are decimal or that it has none.
bool isPlain(std::string_view cell, bool pointIsDecimal) {
  return std::all_of(cell.begin(), cell.end(), [&](char c) {
    return isDigit(c) || c == '-' || c == '+' || c == 'e' || c == 'E' || (c == '.' && pointIsDecimal);
  });
}

/// Whether the cells of a line can hold a decimal comma or groups of digits. It spares large exports the respelling.
bool mayHaveMarks(std::string_view line, char separator) {
  if (separator != ' ' && separator != ',') return true;
  const auto has = [&](char c) { return line.find(c) != none; };
  // The typographic marks start with these two bytes.
  return has('"') || has('\'') || has('\xC2') || has('\xE2') || (separator == ' ' && has(','));
}

/// Whether the comma after such a cell is a decimal one, as in 1 2 0,5 and in 0,5 1,5.
bool holdsSeveralNumbers(std::string_view cell) {
  if (std::none_of(cell.begin(), cell.end(), isBlank)) return false;
  Cells words;
  splitCells(cell, ' ', words);
  return words.size() > 1 && isNumber(words[0]);
}

}  // namespace

void splitCells(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  for (std::size_t at = 0; at < line.size(); ++at) {
    while (at < line.size() && isBlank(line[at]) && (separator == ' ' || line[at] != separator)) ++at;
    const std::size_t begin = at;
    if (at < line.size() && isQuote(line[at])) {
      if (const std::size_t closing = line.find(line[at], at + 1); closing != none) at = closing;
    }
    if (separator != ' ') at = std::min(line.find(separator, at), line.size());
    while (separator == ' ' && at < line.size() && (line[at] > ' ' || !isBlank(line[at]))) ++at;
    std::string_view cell = trimmed(line.substr(begin, at - begin));
    if (cell.size() > 1 && isQuote(cell[0]) && cell.find(cell[0], 1) == cell.size() - 1) {
      cell = trimmed(cell.substr(1, cell.size() - 2));
    }
    cells.push_back(cell);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

char splitCells(std::string_view line, Cells& cells) {
  while (!line.empty() && (isBlank(line.back()) || line.back() == ';' || line.back() == ',')) line.remove_suffix(1);
  for (const char separator : {';', '|', ','}) {
    if (line.find(separator) == none) continue;
    splitCells(line, separator, cells);
    // A blank inside quotes parts nothing.
    const auto isRun = [&](std::string_view cell) {
      return holdsSeveralNumbers(cell) && (cell.data() == line.data() || !isQuote(cell.data()[-1]));
    };
    if (cells.size() != 1 && (separator != ',' || std::none_of(cells.begin(), cells.end(), isRun))) return separator;
  }
  const bool hasTabs = line.find('\t') != none;
  if (hasTabs && line.find(' ') != none) {
    splitCells(trimmed(line), '\t', cells);
    if (cells.size() > 2 && std::all_of(cells.begin(), cells.end(), isNumber)) return '\t';
  }
  splitCells(line, ' ', cells);
  return hasTabs ? '\t' : ' ';
}

bool isNumber(std::string_view cell) {
  return parseReal(cell) || respelt(cell, '.') || respelt(cell, ',');
}

bool DecimalMark::learn(const Cells& cells) {
  for (auto cell = cells.begin(); mark_ == '\0' && cell != cells.end(); ++cell) {
    if (isPlain(*cell, false)) continue;
    const bool withPoint = respelt(*cell, '.').has_value();
    if (withPoint != respelt(*cell, ',').has_value()) mark_ = withPoint ? '.' : ',';
  }
  return mark_ != '\0';
}

void DecimalMark::respell(const LineReader& lines, char separator, Cells& cells) {
  if (learn(cells) && mark_ == '.' && !mayHaveMarks(lines.line(), separator)) return;
  spellings_.clear();
  for (std::string_view& cell : cells) {
    if (isPlain(cell, mark_ == '.')) continue;
    char mark = mark_ != '\0' ? mark_ : chosen_;
    if (mark == '\0') {
      const std::size_t at = cell.find_first_of(".,");
      mark = at == none ? '.' : cell[at];
      if (at != none && std::none_of(guesses_.begin(), guesses_.end(), [&](auto& old) { return old.mark == mark; })) {
        guesses_.push_back({mark, (mark == ',') == (separator == ';'), lines.lineNumber(), std::string(cell)});
      }
    }
    if (std::optional<std::string> number = respelt(cell, mark)) {
      cell = spellings_.emplace_back(std::move(*number));
    } else if (isNumber(cell)) {
      lines.fail(text("the file has decimal ", mark == '.' ? "points" : "commas", ", and ", excerpt(cell),
                      " does not fit that."));
    }
  }
}

void DecimalMark::refuseDoubt(const std::string& name) const {
  for (const Guess& guess : guesses_) {
    if (mark_ == '\0' ? guess.isUsual : mark_ == guess.mark) continue;
    failAtLine(name, guess.line,
               text(excerpt(guess.cell), " may have a decimal mark, or a separator of thousands. Decide with ",
                    ReadAs::option({ReadAs::decimalPoint}), " or ", ReadAs::option({ReadAs::decimalComma}), "."));
  }
}

}  // namespace RFDDES
