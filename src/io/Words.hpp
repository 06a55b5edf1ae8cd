// Words and numbers in a line of text, independent of the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace RFDDES {

/// Ctrl-Z counts, because DOS programs end a file with it.
constexpr bool isBlank(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1A';
}
constexpr bool isDigit(char c) {
  return c >= '0' && c <= '9';
}
constexpr bool isLetter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && isBlank(text.back())) text.remove_suffix(1);
  return text;
}

/// Removes the first word from `text` and returns it; empty if there is none.
inline std::string_view takeWord(std::string_view& text) {
  std::size_t begin = 0;
  while (begin < text.size() && isBlank(text[begin])) ++begin;
  std::size_t end = begin;
  while (end < text.size() && !isBlank(text[end])) ++end;
  const std::string_view word = text.substr(begin, end - begin);
  text.remove_prefix(end);
  return word;
}

std::string lowerCase(std::string_view text);
std::string upperCase(std::string_view text);

/// The start of a user's text in quotes, with all but printable ASCII escaped, so that look-alikes show in a message.
std::string excerpt(std::string_view text);

/// Accepts C's and Fortran's spellings (1e-3, +.5, 1D-3, 1.0-100), and inf and nan. Overflow gives infinity.
std::optional<double> parseReal(std::string_view word);

/// Also accepts whole numbers that are written as reals (3.0e+00). Overflow gives the nearest value.
std::optional<long long> parseInteger(std::string_view word);

/// Why parseReal() refused `word`, as a sentence.
std::string whyNotANumber(std::string_view word);

/// The shortest text that reads back as `value`.
std::string shortestText(double value);

}  // namespace RFDDES
