#include "partition/Precision.hpp"

#include <cmath>
#include <limits>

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

}  // namespace

void Precision::include(const std::vector<double>& values, double unit) {
  double lastDigit = 0;  // Of the last number, which is often of the same magnitude.
  double firstInteger = 1;
  for (const double value : values) {
    if (digits_ > mostDigits && bits_ > mostBits) return;
    const double number = std::abs(value) * unit;
    if (!std::isnormal(number * epsilon)) continue;  // Its last digit would not be.
    for (; bits_ <= mostBits; ++bits_) {
      const double integer = std::ldexp(number, bits_ - 1 - std::ilogb(number));
      if (integer == std::floor(integer)) break;
    }
    for (; digits_ <= mostDigits; ++digits_, lastDigit = 0) {
      if (!(number >= firstInteger * lastDigit && number < 10 * firstInteger * lastDigit)) {
        firstInteger = std::pow(10.0, digits_ - 1);
        lastDigit = std::pow(10.0, std::floor(std::log10(number)) + 1 - digits_);
      }
      const double integer = number / lastDigit;
      if (std::abs(integer - std::round(integer)) <= 4 * epsilon * integer) break;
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
