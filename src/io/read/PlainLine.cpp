#include "io/read/PlainLine.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "io/Words.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

using Word = std::uint64_t;
__extension__ using Wide = unsigned __int128;

/// Lies just above bits times 2^exponent. The highest bit is set.
struct Power {
  Word bits = 0;
  int exponent = 0;
};

/// Up to this power of ten and its inverse, any 19 digits make a normal double.
constexpr int widestDecade = 288;

/// From -widestDecade on. They are computed to 120 bits, so each is short by hardly more than its last bit.
constexpr auto powersOfTen = [] {
  std::array<Power, 2 * widestDecade + 1> powers{};
  constexpr int top = 123;
  for (const int step : {1, -1}) {
    Wide bits = Wide{1} << top;
    for (int decade = 0, exponent = -63; decade * step <= widestDecade; decade += step) {
      powers[widestDecade + decade] = {static_cast<Word>(bits >> (top - 63)), exponent};
      bits = step > 0 ? bits * 10 : bits * 16 / 10;
      for (exponent -= step > 0 ? 0 : 4; bits >> top > 1; ++exponent) bits /= 2;
    }
  }
  return powers;
}();

/// The double nearest to digits times 10^decade, from one product of 64 bits (Lemire, Softw. Pract. Exper. 51, 2021).
/// False if that is too near the middle between two doubles to tell, which happens a few times in a thousand.
RFDDES_INLINE bool nearestDouble(Word digits, int decade, Word& bits) {
  bits = 0;
  if (digits == 0) return true;
  if (decade < -widestDecade || decade > widestDecade) return false;
  const Power& power = powersOfTen[widestDecade + decade];
  const int zeros = __builtin_clzll(digits);
  const auto product = static_cast<Word>(Wide{digits << zeros} * power.bits >> 64U);
  const int spare = 10 + static_cast<int>(product >> 63U);
  const Word half = Word{1} << (spare - 1);
  // The product is short by less than 3.
  if (half - (product & (2 * half - 1)) < 3) return false;
  constexpr int bias = 1023 + 52 - 1;  // The leading bit of the significand adds the last 1.
  const int exponent = bias + power.exponent + 64 + spare - zeros;
  bits = (static_cast<Word>(exponent) << 52U) + (((product >> (spare - 1)) + 1) >> 1U);
  return true;
}

/// Eight digits, each in a byte, and the first in the lowest.
constexpr Word numberOf(Word digits) {
  digits = (digits * 10 + (digits >> 8U)) & 0x00FF00FF00FF00FF;
  digits = (digits * 100 + (digits >> 16U)) & 0x0000FFFF0000FFFF;
  return (digits * 10'000 + (digits >> 32U)) & 0xFFFFFFFF;
}

/// Appends the digits from `at` on to `number`, eight at a time, and returns their end. More than 19 may overflow.
RFDDES_INLINE const char* takeDigits(const char* at, Word& number) {
  static constexpr std::array<Word, 8> scales{1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000};
  constexpr Word eachByte = 0x0101010101010101;
  for (;; at += sizeof(Word)) {
    Word word = 0;
    std::memcpy(&word, at, sizeof word);
    if constexpr (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__) word = __builtin_bswap64(word);
    word ^= '0' * eachByte;
    if (const Word others = ((word + (0x80 - 10) * eachByte) | word) & 0x80 * eachByte; others != 0) {
      const int count = __builtin_ctzll(others) / 8;
      if (count > 0) number = number * scales[count] + numberOf(word << (64 - 8 * count));
      return at + count;
    }
    number = number * 100'000'000 + numberOf(word);
  }
}

/// It may run past the line, but not past the zeros that end the reader's buffer.
class Scanner {
 public:
  explicit Scanner(std::string_view line) : at_(line.data()), end_(at_ + line.size()) { skipSpaces(); }

  [[nodiscard]] bool isAtEnd() const { return at_ == end_; }

  /// Whether there was one.
  RFDDES_INLINE bool skipSpaces() {
    if (*at_ != ' ') return false;
    while (*++at_ == ' ') {
    }
    return true;
  }

  RFDDES_INLINE bool takeIndex(int& index) {
    constexpr int mostDigits = 9;
    const char* const start = at_;
    Word number = 0;
    at_ = takeDigits(at_, number);
    index = static_cast<int>(number);
    return at_ != start && at_ - start <= mostDigits && skipSpaces();
  }

  RFDDES_INLINE bool takeValue(double& value) {
    const char* const start = at_;
    if (takeShortValue(value)) return true;
    if (start >= end_) return false;
    const auto [stop, error] = std::from_chars(start, end_, value);
    at_ = stop;
    return error == std::errc() && std::isfinite(value);
  }

 private:
  RFDDES_INLINE bool takeShortValue(double& value) {
    const Word negative = *at_ == '-' ? 1 : 0;
    const char* const first = at_ += negative;
    Word digits = 0;
    for (; isDigit(*at_); ++at_) digits = 10 * digits + (*at_ - '0');
    const std::ptrdiff_t whole = at_ - first;
    std::ptrdiff_t decimals = 0;
    if (*at_ == '.') {
      at_ = takeDigits(at_ + 1, digits);
      decimals = at_ - first - whole - 1;
    }
    constexpr int mostDigits = 19;
    if (whole + decimals == 0 || whole + decimals > mostDigits) return false;
    int exponent = 0;
    if (*at_ == 'e' || *at_ == 'E') {
      const int sign = *++at_ == '-' ? -1 : 1;
      if (*at_ == '-' || *at_ == '+') ++at_;
      if (!isDigit(*at_)) return false;
      for (; isDigit(*at_) && exponent <= widestDecade; ++at_) exponent = 10 * exponent + (*at_ - '0');
      if (isDigit(*at_)) return false;
      exponent *= sign;
    }
    Word bits = 0;
    if (!nearestDouble(digits, exponent - static_cast<int>(decimals), bits)) return false;
    bits |= negative << 63U;
    std::memcpy(&value, &bits, sizeof value);
    return true;
  }

  const char* at_;
  const char* end_;
};

}  // namespace

bool readPlainLine(const LineReader& lines, bool complex, PlainLine& line) {
  Scanner scanner(lines.line());
  if (!scanner.takeIndex(line.row) || !scanner.takeIndex(line.column) || !scanner.takeValue(line.real)) return false;
  if (complex && !(scanner.skipSpaces() && scanner.takeValue(line.imaginary))) return false;
  scanner.skipSpaces();
  return scanner.isAtEnd();
}

}  // namespace RFDDES
