#include "io/read/FortranFields.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "io/Words.hpp"
#include "io/read/StoredMatrix.hpp"

namespace RFDDES {
namespace {

bool take(std::string_view& text, std::string_view prefix) {
  if (text.substr(0, prefix.size()) != prefix) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::optional<int> takeNumber(std::string_view& text) {
  constexpr std::size_t mostDigits = 4;
  std::size_t length = 0;
  int number = 0;
  for (; length < std::min(text.size(), mostDigits) && isDigit(text[length]); ++length) {
    number = 10 * number + (text[length] - '0');
  }
  text.remove_prefix(length);
  return length > 0 ? std::optional(number) : std::nullopt;
}

/// Reads what stands before the descriptor of the field: repeat counts, opening parentheses, kP and nX.
bool takeModifiers(std::string_view& text, FortranFormat& format, int& blanks) {
  bool repeated = false;
  while (true) {
    const bool negative = take(text, "-");
    const std::optional<int> number = takeNumber(text);
    if (number && take(text, "p")) {
      format.scale = negative ? -*number : *number;
    } else if (negative) {
      return false;
    } else if (number && take(text, "x")) {
      if (!repeated || blanks > 0) return false;
      blanks = *number;
    } else if (number) {
      if (std::exchange(repeated, true)) return false;
      format.fieldsPerLine = *number;
    } else if (!take(text, "(") && !take(text, ",")) {
      return true;
    }
  }
}

/// `text` is in lower case, without blanks.
std::optional<FortranFormat> parseFormat(std::string_view text) {
  FortranFormat format;
  int blanks = 0;
  if (!takeModifiers(text, format, blanks)) return std::nullopt;
  const bool whole = take(text, "i");
  if (!whole && !take(text, "es") && !take(text, "en") && !take(text, "e") && !take(text, "d") && !take(text, "f") &&
      !take(text, "g")) {
    return std::nullopt;
  }
  const int width = takeNumber(text).value_or(0);
  const int digits = take(text, ".") ? takeNumber(text).value_or(0) : 0;
  if (take(text, "e")) takeNumber(text);
  if (width == 0 || format.fieldsPerLine == 0 || text.find_first_not_of(')') != std::string_view::npos) {
    return std::nullopt;
  }
  return FortranFormat{format.fieldsPerLine, blanks + width, whole ? 0 : digits, whole ? 0 : format.scale};
}

}  // namespace

FortranFormat takeFortranFormat(const LineReader& lines, std::string_view& text, const std::string& what) {
  text = trimmed(text);
  if (text.empty() || text.front() != '(') lines.fail("expected the Fortran format of the " + what + ", like (16I5).");
  std::string compact;
  int depth = 0;
  do {
    const char c = text.front();
    text.remove_prefix(1);
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (!isBlank(c)) compact += c;
  } while (depth > 0 && !text.empty());
  const std::optional<FortranFormat> format = parseFormat(lowerCase(compact));
  if (!format || depth > 0) {
    lines.fail("the format " + excerpt(compact) + " of the " + what +
               " is not one repeated field, like (16I5) or (1P,4E20.12).");
  }
  return *format;
}

FortranFields::FortranFields(LineReader& lines, FortranFormat format, long long count, std::string what)
    : lines_(lines), format_(format), count_(count), what_(std::move(what)) {}

std::string_view FortranFields::nextWord() {
  if (position_ == words_.size()) readLine();
  ++taken_;
  return words_[position_++];
}

double FortranFields::nextValue() {
  std::string word(nextWord());
  // Old compilers write a blank for the plus of an exponent.
  const std::size_t letter = word.find_first_of("eEdDqQ");
  if (letter != std::string::npos && word[letter + 1] == ' ') word[letter + 1] = '+';
  const double value = readFiniteValue(lines_, word);
  if (value != 0 && format_.decimals > 0 && word.find('.') == std::string::npos) {
    lines_.fail("the value " + excerpt(word) + " has no decimal point, so Fortran would divide it by 10^" +
                std::to_string(format_.decimals) + " and other readers would not. Write the point.");
  }
  // On input, a scale factor applies only to numbers without an exponent.
  if (format_.scale == 0 || word.find_first_of("eEdDqQ+-", 1) != std::string::npos) return value;
  return readFiniteValue(lines_, word + "e" + std::to_string(-format_.scale));
}

// Programs in other languages often miss the widths that they declare, so blanks decide wherever they give the right
// number of fields. Columns are needed only where fields touch or hold a blank.
void FortranFields::readLine() {
  if (!lines_.nextFilled()) {
    lines_.fail("the file ends after " + std::to_string(taken_) + " of the " + std::to_string(count_) + " " + what_ +
                ", so entries are missing.");
  }
  const auto expected = static_cast<std::size_t>(std::min<long long>(format_.fieldsPerLine, count_ - taken_));
  position_ = 0;
  words_.clear();
  for (std::string_view rest = trimmed(lines_.line()); !rest.empty();) words_.push_back(takeWord(rest));
  const auto endsBeforeExponent = [](std::string_view word) { return word.back() == 'E' || word.back() == 'D'; };
  if (words_.size() != expected || std::any_of(words_.begin(), words_.end(), endsBeforeExponent)) {
    splitAtColumns(expected);
  }
}

void FortranFields::splitAtColumns(std::size_t expected) {
  constexpr std::size_t cardWidth = 80;
  const auto width = static_cast<std::size_t>(format_.width);
  std::string_view line = lines_.line();
  while (isBlank(line.back())) line.remove_suffix(1);
  // Fields are aligned to the right. Only the serial number of a punched card may follow the last one.
  if (line.size() < expected * width || (line.size() % width != 0 && line.size() != cardWidth)) {
    lines_.fail("expected " + std::to_string(expected) + " " + what_ + ", each " + std::to_string(width) +
                " characters wide.");
  }
  words_.clear();
  for (std::size_t i = 0; i < expected; ++i) words_.push_back(trimmed(line.substr(i * width, width)));
}

}  // namespace RFDDES
