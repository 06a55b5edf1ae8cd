#include "cli/Console.hpp"

#include <algorithm>
#include <cstdio>

namespace RFDDES {

void Console::progress(const std::string& line) const {
  constexpr double patienceSeconds = 2;
  const double seconds = stopwatch_.seconds();
  if (speaks_ && seconds >= patienceSeconds) std::fprintf(stderr, "[%6.1f s] %s\n", seconds, line.c_str());
}

void Console::hint(const std::string& text) const {
  if (speaks_) printMessage("hint: " + text);
}

void printMessage(std::string message) {
  const auto isControl = [](char c) { return static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t'; };
  std::replace_if(message.begin(), message.end(), isControl, '?');
  std::fprintf(stderr, "rfddes: %s\n", message.c_str());
}

}  // namespace RFDDES
