#include <gtest/gtest.h>

#include <limits>

#include "io/Words.hpp"

namespace RFDDES {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

TEST(Words, RealsInTheSpellingsOfCAndFortran) {
  for (const char* word :
       {"0.025", "+.025", "2.5e-2", "2.5E-002", "2.5D-02", "25d-3", "2.5Q-2", "2.5-002", ".00025+2"}) {
    EXPECT_EQ(parseReal(word), 0.025) << word;
  }
  EXPECT_EQ(parseReal("-3."), -3.0);
}

TEST(Words, RealsAtTheEndsOfTheRange) {
  EXPECT_EQ(parseReal("4.9406564584124654e-324"), std::numeric_limits<double>::denorm_min());
  EXPECT_EQ(parseReal("1e-400"), 0.0);
  EXPECT_EQ(parseReal("0." + std::string(400, '0') + "1"), 0.0);
  EXPECT_EQ(parseReal("-1D+400"), -infinity);
  EXPECT_EQ(parseReal("1e99999999999999999999999"), infinity);
  EXPECT_EQ(parseReal("1" + std::string(400, '0') + "e-20"), infinity);
  EXPECT_EQ(parseReal("-Inf"), -infinity);
}

TEST(Words, TheWholeWordMustBeANumber) {
  for (const char* word : {"", "+", "+-1", "1,5", "1.5x", "1e", "1d", "1-2", "1.0.0", "1e2d3", "0x10", "1 2"}) {
    EXPECT_FALSE(parseReal(word)) << word;
    EXPECT_FALSE(parseInteger(word)) << word;
  }
}

TEST(Words, Integers) {
  EXPECT_EQ(parseInteger("+007"), 7);
  EXPECT_EQ(parseInteger("1.200000e+01"), 12);
  EXPECT_EQ(parseInteger("99999999999999999999"), std::numeric_limits<long long>::max());
  EXPECT_FALSE(parseInteger("1.5"));
  EXPECT_FALSE(parseInteger("nan"));
}

TEST(Words, AnExcerptShowsWhatIsInvisible) {
  EXPECT_EQ(excerpt("1\xC2\xA0\x1B"), "'1\\xC2\\xA0\\x1B'");
  EXPECT_EQ(excerpt(std::string(100, 'x')), "'" + std::string(60, 'x') + "...'");
}

}  // namespace
}  // namespace RFDDES
