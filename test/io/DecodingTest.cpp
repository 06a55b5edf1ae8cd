#include <memory>

#include "Fixtures.hpp"
#include "io/read/Limits.hpp"
#include "io/read/LineReader.hpp"

namespace RFDDES::Testing {
namespace {

using Lines = std::vector<std::string>;

Lines linesOf(const std::string& bytes) {
  LineReader reader(decodeText(std::make_unique<MemorySource>(bytes), "input"));
  Lines lines;
  while (reader.next()) lines.emplace_back(reader.line());
  return lines;
}

TEST(Decoding, EveryLineEndingCountsOnce) {
  EXPECT_EQ(linesOf("a\nb\r\nc\rd\n\r\n\re"), (Lines{"a", "b", "c", "d", "", "", "e"}));
  EXPECT_EQ(linesOf("a\r"), Lines{"a"});
  EXPECT_EQ(linesOf(""), Lines{});
}

TEST(Decoding, AnEndingMayStraddleTwoBuffers) {
  for (const std::string ending : {"\n", "\r", "\r\n"}) {
    for (std::size_t shift = 0; shift < 3; ++shift) {
      Lines expected(70000, "x");
      expected[0] += std::string(shift, 'y');
      std::string text;
      for (const std::string& line : expected) text.append(line).append(ending);
      EXPECT_TRUE(linesOf(text) == expected);
    }
  }
}

TEST(Decoding, TheLengthOfALineIsLimited) {
  EXPECT_EQ(linesOf(std::string(Limits::lineBytes, 'x') + "\r\ny").size(), 2U);
  EXPECT_TRUE(refuses([] { linesOf("a\n" + std::string(Limits::lineBytes + 1, 'x')); }, "line 2: the line is longer"));
}

TEST(Decoding, EveryEncodingGivesTheSameLines) {
  const std::string text = "one\r\ntwo\r\n";
  const Lines expected{"one", "two"};
  EXPECT_EQ(linesOf("\xEF\xBB\xBF" + text), expected);
  for (const int unitBytes : {2, 4}) {
    for (const bool bigEndian : {false, true}) {
      for (const bool withMark : {false, true}) {
        EXPECT_EQ(linesOf(widen(text, unitBytes, bigEndian, withMark)), expected);
        EXPECT_EQ(linesOf(gzip(widen(text, unitBytes, bigEndian, withMark))), expected);
      }
    }
  }
}

TEST(Decoding, Utf16BeyondAscii) {
  const std::string bytes("\xFE\xFF\x00\xE9\x20\xAC\xD8\x35\xDF\x06\xD8\x35\x00x", 14);
  EXPECT_EQ(linesOf(bytes), Lines{"\u00E9\u20AC\U0001D706\uFFFDx"});
  EXPECT_TRUE(refuses([&] { linesOf(bytes + "y"); }, "input: the UTF-16 text ends in the middle"));
}

TEST(Decoding, GzipInSeveralMembersPaddedOrTwice) {
  EXPECT_EQ(linesOf(gzip("on") + gzip("") + gzip("e\ntwo") + std::string(9, '\0')), (Lines{"one", "two"}));
  EXPECT_EQ(linesOf(gzip(gzip("one"))), Lines{"one"});
}

TEST(Decoding, DamagedGzipIsRefused) {
  std::string bytes = gzip(std::string(5000, '\n'));
  EXPECT_TRUE(refuses([&] { linesOf(bytes.substr(0, bytes.size() - 1)); }, "input: the gzip data end too early"));
  const std::size_t checksum = bytes.size() - 8;
  bytes[checksum] = static_cast<char>(bytes[checksum] ^ 1);
  EXPECT_TRUE(refuses([&] { linesOf(bytes); }, "input: the gzip data are damaged"));
}

TEST(Decoding, OtherArchivesAreNamed) {
  EXPECT_TRUE(refusesText(gzip(std::string(257, '\0') + "ustar"), "tar archive"));
  EXPECT_TRUE(refusesText("BZh91AY&SY", "bzip2"));
}

}  // namespace
}  // namespace RFDDES::Testing
