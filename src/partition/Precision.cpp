#include "partition/Precision.hpp"

#include <cmath>
#include <limits>

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// No code exports fewer digits than C's default, and beyond 14 they cannot be told from the rounding of a double.
constexpr int fewestDigits = 6;
constexpr int mostDigits = 14;
/// The rounding of 15 digits, and of summing a few dozen elements into an entry.
constexpr double assemblyError = 1e-14;

}  // namespace

void Precision::include(const std::vector<double>& values, double unit) {
  double decade = 0;  // Entries come in runs of one magnitude.
  for (const double value : values) {
    if (digits_ > mostDigits && !single_) return;
    const double number = std::abs(value) * unit;
    if (!std::isnormal(number)) continue;
    single_ = single_ && number <= std::numeric_limits<float>::max() && static_cast<float>(number) == number;
    if (number < decade || number >= 10 * decade) decade = std::pow(10.0, std::floor(std::log10(number)));
    for (; digits_ <= mostDigits; ++digits_) {
      const double integer = number / decade * std::pow(10.0, digits_ - 1);
      if (std::abs(integer - std::round(integer)) <= 4 * epsilon * integer) break;
    }
  }
}

double Precision::relativeError(const Comm& comm) const {
  const double digits = comm.max(digits_);
  const bool single = !comm.any(!single_);
  if (digits < fewestDigits) return assemblyError;
  if (digits > mostDigits) return single ? std::numeric_limits<float>::epsilon() : assemblyError;
  return 0.5 * std::pow(10.0, 1 - digits);
}

}  // namespace RFDDES
