#include "io/Words.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace RFDDES {
namespace {

std::string_view withoutPlus(std::string_view word) {
  if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
  return word;
}

// std::from_chars does not say at which end a number left the range; its decimal exponent does.
double valueBeyondRange(std::string_view word) {
  const std::string_view digits = word.substr(0, word.find_first_of("eE"));
  const auto point = static_cast<double>(std::min(digits.find('.'), digits.size()));
  double exponent = point - static_cast<double>(digits.find_first_of("123456789"));
  if (digits.size() < word.size()) exponent += static_cast<double>(*parseInteger(word.substr(digits.size() + 1)));
  return std::copysign(exponent > 0 ? std::numeric_limits<double>::infinity() : 0.0, word[0] == '-' ? -1.0 : 1.0);
}

// Fortran writes D or Q for E, and no letter at all before an exponent of three digits.
std::optional<double> parseFortranReal(std::string_view mantissa, std::string_view exponent) {
  if (std::string_view("dDqQ").find(exponent.front()) != std::string_view::npos) {
    exponent.remove_prefix(1);
  } else if ((exponent[0] != '+' && exponent[0] != '-') || mantissa.find('.') == std::string_view::npos) {
    return std::nullopt;
  }
  if (mantissa.find_first_not_of("-.0123456789") != std::string_view::npos) return std::nullopt;
  return parseReal(std::string(mantissa).append("e").append(exponent));
}

}  // namespace

std::string upperCase(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return result;
}

std::string lowerCase(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  constexpr std::string_view hexadecimal = "0123456789ABCDEF";
  std::string result = "'";
  for (const char c : text.substr(0, longest)) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= ' ' && byte <= '~') {
      result += c;
    } else {
      result += {'\\', 'x', hexadecimal[byte / 16], hexadecimal[byte % 16]};
    }
  }
  return result + (text.size() > longest ? "...'" : "'");
}

std::optional<double> parseReal(std::string_view word) {
  word = withoutPlus(word);
  double value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc::invalid_argument) return std::nullopt;
  const auto length = static_cast<std::size_t>(stop - word.data());
  if (length < word.size()) return parseFortranReal(word.substr(0, length), word.substr(length));
  return error == std::errc::result_out_of_range ? valueBeyondRange(word) : value;
}

std::optional<long long> parseInteger(std::string_view word) {
  using Range = std::numeric_limits<long long>;
  word = withoutPlus(word);
  long long value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc::invalid_argument) return std::nullopt;
  if (stop == word.data() + word.size()) {
    if (error == std::errc::result_out_of_range) return word[0] == '-' ? Range::min() : Range::max();
    return value;
  }
  const std::optional<double> real = parseReal(word);
  if (!real || *real != std::floor(*real)) return std::nullopt;
  if (std::abs(*real) >= 0x1p63) return *real < 0 ? Range::min() : Range::max();
  return static_cast<long long>(*real);
}

std::string whyNotANumber(std::string_view word) {
  if (word.find(',') == std::string_view::npos) return excerpt(word) + " is not a number.";
  return excerpt(word) + " is not a number; write a decimal point, and no commas.";
}

std::string shortestText(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace RFDDES
