#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <memory>
#include <random>
#include <string>

#include "io/Words.hpp"
#include "io/read/PlainLine.hpp"

namespace RFDDES {
namespace {

std::optional<PlainLine> plainLineOf(const std::string& text, bool complex = false) {
  LineReader lines({"text", std::make_unique<MemorySource>(text)});
  PlainLine line;
  return lines.next() && readPlainLine(lines, complex, line) ? std::optional(line) : std::nullopt;
}

void expectAsParsed(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) text += "1 2 " + word + "\n";
  LineReader lines({"text", std::make_unique<MemorySource>(text)});
  for (const std::string& word : words) {
    PlainLine line;
    ASSERT_TRUE(lines.next() && readPlainLine(lines, false, line)) << word;
    ASSERT_EQ(line.real, parseReal(word)) << word;
    ASSERT_EQ(std::signbit(line.real), word[0] == '-') << word;
  }
}

TEST(PlainLine, RoundsAsTheLibraryDoes) {
  std::mt19937_64 random(1);
  std::vector<std::string> words;
  for (int k = 0; k < 200'000; ++k) {
    const int exponent = static_cast<int>(random() % 2000) - 1060;
    const double value =
        std::ldexp(static_cast<double>(static_cast<std::int64_t>(random())), k % 2 ? exponent : k % 90 - 99);
    std::array<char, 64> word{};
    std::snprintf(word.data(), word.size(), k % 3 == 0 ? "%.*g" : "%.*e", static_cast<int>(random() % 22), value);
    words.emplace_back(word.data());
  }
  expectAsParsed(words);
}

TEST(PlainLine, RoundsTiesToEven) {
  std::vector<std::string> words{"0",
                                 "-0.0",
                                 "0e999",
                                 "1e23",
                                 ".5",
                                 "5.",
                                 "1E+007",
                                 "4503599627370496.5",
                                 "4503599627370497.5",
                                 "9999999999999999999",
                                 "18446744073709551616",
                                 "1.7976931348623157e308",
                                 "4.9e-324"};
  for (int shift = 0; shift < 10; ++shift) {
    for (const long long odd : {1, 3}) {
      for (const int off : {-1, 0, 1}) words.push_back(std::to_string((((1LL << 53) + odd) << shift) + off));
    }
  }
  expectAsParsed(words);
}

TEST(PlainLine, TakesIndicesAndBothParts) {
  const PlainLine line = plainLineOf("  123456789   00000012 -1.5  2e3 \r\n", true).value();
  EXPECT_EQ(line.row, 123456789);
  EXPECT_EQ(line.column, 12);
  EXPECT_EQ(line.real, -1.5);
  EXPECT_EQ(line.imaginary, 2000);
}

TEST(PlainLine, LeavesAllElseToTheOtherReaders) {
  for (const char* text : {"",
                           " ",
                           "1 2",
                           "1 2 ",
                           "1 2\n3",
                           "1 2 3 4",
                           "1 2 -",
                           "1 2 .",
                           "1 2 1e",
                           "1 2 1e+",
                           "1 2 1d3",
                           "1 2 1,5",
                           "1 2 inf",
                           "1 2 1e999",
                           "1 2 1.0-100",
                           "-1 2 3",
                           "1.0 2 3",
                           "4294967297 1 1",
                           "18446744073709551617 1 1",
                           "1 2 3\xC2\xB0"}) {
    EXPECT_FALSE(plainLineOf(text)) << text;
  }
  EXPECT_FALSE(plainLineOf("1 2 3-4", true));
}

TEST(PlainLine, EndsWithTheTextAlthoughTheBufferHoldsMore) {
  std::string text;
  for (int k = 0; k < 10'000; ++k) text += "11 11 1111111\n";
  for (std::size_t cut = 1; cut < 8; ++cut) {
    LineReader lines({"text", std::make_unique<MemorySource>(std::string_view(text).substr(0, text.size() - cut))});
    for (PlainLine line; lines.next();) {
      if (!readPlainLine(lines, false, line)) continue;
      ASSERT_EQ(line.real, parseReal(lines.line().substr(6)));
    }
  }
}

}  // namespace
}  // namespace RFDDES
