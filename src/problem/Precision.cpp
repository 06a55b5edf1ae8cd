#include "problem/Precision.hpp"

#include <cmath>
#include <limits>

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

double powerOfTen(int exponent) {
  constexpr int lowest = -330;
  static const std::vector<double> powers =
      mapped(sequence(-2 * lowest), [](int k) { return std::pow(10.0, lowest + k); });
  return powers[exponent - lowest];
}

/// The exponent of a positive number in scientific notation.
int decadeOf(double number) {
  constexpr double decadesPerBit = 0.30102999566398120;
  constexpr int offset = 400;  // Makes the conversion round down.
  const int decade = static_cast<int>(offset + decadesPerBit * std::ilogb(number)) - offset;
  return number < powerOfTen(decade + 1) ? decade : decade + 1;
}

}  // namespace

void Precision::include(const std::vector<double>& values, double unit) {
  for (const double value : values) {
    if (digits_ > mostDigits && bits_ > mostBits) return;
    const double number = std::abs(value) * unit;
    if (!std::isnormal(number * epsilon)) continue;  // Its last digit would not be.
    for (; bits_ <= mostBits; ++bits_) {
      const double integer = std::ldexp(number, bits_ - 1 - std::ilogb(number));
      if (integer == std::floor(integer)) break;
    }
    for (const int decade = decadeOf(number); digits_ <= mostDigits; ++digits_) {
      const double integer = number / powerOfTen(decade + 1 - digits_);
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
