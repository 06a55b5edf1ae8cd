// Builds JSON text from the inside out. Every function returns one valid JSON value, whatever it is given.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace RFDDES::Json {

/// Names, and values that are JSON already.
using Members = std::vector<std::pair<std::string, std::string>>;

/// Bytes that are not valid UTF-8 become U+FFFD.
std::string of(std::string_view text);
inline std::string of(const char* text) {
  return of(std::string_view(text));
}
/// JSON has no numbers that are not finite: infinities become the strings "inf" and "-inf", and NaN becomes null.
std::string of(double number);
inline std::string of(long long number) {
  return std::to_string(number);
}
inline std::string of(int number) {
  return std::to_string(number);
}
inline std::string of(bool truth) {
  return truth ? "true" : "false";
}

template <class T>
std::string of(const std::vector<T>& items) {
  std::string text = "[";
  for (const T& item : items) text.append(text.size() > 1 ? ", " : "").append(of(item));
  return text + "]";
}

/// One member on each line.
std::string object(const Members& members);

}  // namespace RFDDES::Json
