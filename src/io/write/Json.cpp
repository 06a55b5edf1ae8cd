#include "io/write/Json.hpp"

#include <array>
#include <cmath>
#include <cstdio>

#include "io/Words.hpp"

namespace RFDDES::Json {
namespace {

/// The length of the UTF-8 character that starts `text`; 0 if it is cut short, overlong, a surrogate or too large.
std::size_t characterLength(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xF8 ? 0 : lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 0;
  if (length == 0 || length > text.size()) return 0;
  char32_t character = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if ((byte & 0xC0) != 0x80) return 0;
    character = character << 6 | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  const bool isSurrogate = character >= 0xD800 && character < 0xE000;
  return character < smallest[length] || character > 0x10FFFF || isSurrogate ? 0 : length;
}

}  // namespace

std::string of(std::string_view text) {
  std::string result = "\"";
  while (!text.empty()) {
    const std::size_t length = characterLength(text);
    const auto byte = static_cast<unsigned char>(text[0]);
    if (length == 0 || byte < ' ' || byte == 0x7F) {
      std::array<char, 8> escape{};
      std::snprintf(escape.data(), escape.size(), "\\u%04x", length == 0 ? 0xFFFDU : byte);
      result += escape.data();
    } else {
      if (byte == '"' || byte == '\\') result += '\\';
      result += text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result + '"';
}

std::string of(double number) {
  if (std::isnan(number)) return "null";
  return std::isinf(number) ? of(shortestText(number)) : shortestText(number);
}

std::string object(const Members& members) {
  if (members.empty()) return "{}";
  std::string text = "{";
  for (const auto& [name, value] : members) {
    text.append(text.size() > 1 ? ",\n  " : "\n  ").append(of(name)).append(": ");
    for (const char c : value) text.append(1, c).append(c == '\n' ? "  " : "");
  }
  return text + "\n}";
}

}  // namespace RFDDES::Json
