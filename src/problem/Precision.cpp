#include "problem/Precision.hpp"

#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <utility>

#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// No code exports fewer digits than C's default, and beyond 14 they cannot be told from the rounding of a double.
constexpr int fewestDigits = 6;
constexpr int mostDigits = 14;
/// The same for binary formats. Fractions such as 1/1024 are exact, however many digits they have.
constexpr int fewestBits = 17;
constexpr int mostBits = std::numeric_limits<float>::digits;
/// The rounding of 15 digits, and of summing a few dozen elements into an entry.
constexpr double assemblyError = 1e-14;

constexpr int lowestDecade = -330;

/// From that decade on.
const std::vector<double>& powersOfTen() {
  static const std::vector<double> powers =
      mapped(sequence(-2 * lowestDecade), [](int k) { return std::pow(10.0, lowestDecade + k); });
  return powers;
}

/// The exponent of a positive normal number in scientific notation. powers[k] is 10^k.
int decadeOf(double number, const double* powers) {
  constexpr int decadesPerBit = 315'653;  // In units of 2^-20.
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  const int decade = ((static_cast<int>(bits >> 52U) - 1023) * decadesPerBit) >> 20;
  return decade + (number < powers[decade + 1] ? 0 : 1);
}

}  // namespace

void Precision::include(const std::vector<double>& values, double unit) {
  const double* powers = powersOfTen().data() - lowestDecade;
  double last = 0;
  for (const double value : values) {
    if (digits_ > mostDigits && bits_ > mostBits) return;
    const double number = std::abs(value) * unit;
    // The last digit of a smaller one would not be normal.
    if (std::exchange(last, number) == number || !std::isnormal(number * epsilon)) continue;
    for (; bits_ <= mostBits; ++bits_) {
      const double integer = std::ldexp(number, bits_ - 1 - std::ilogb(number));
      if (integer == std::floor(integer)) break;
    }
    for (const int decade = decadeOf(number, powers); digits_ <= mostDigits; ++digits_) {
      const double integer = number / powers[decade + 1 - digits_];
      constexpr double roundsToWhole = 0x1p52;
      if (std::abs(integer - ((integer + roundsToWhole) - roundsToWhole)) <= 4 * epsilon * integer) break;
    }
  }
}

double Precision::relativeError(const Comm& comm) const {
  const double digits = comm.max(digits_);
  const double bits = comm.max(bits_);
  if (digits < fewestDigits || bits < fewestBits) return assemblyError;
  if (digits <= mostDigits) return 0.5 * std::pow(10.0, 1 - digits);
  return bits <= mostBits ? std::numeric_limits<float>::epsilon() : assemblyError;
}

}  // namespace RFDDES
