#include "io/read/PetscScalars.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"

namespace RFDDES {
namespace {

constexpr int doubleBits = std::numeric_limits<double>::digits;

template <class Real, class Bits>
double nativeValue(std::string_view bytes) {
  const auto bits = static_cast<Bits>(bigEndian(bytes));
  Real value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

/// IEEE's binary128: a sign, 15 bits of exponent, and 112 of fraction.
double quadrupleValue(std::string_view bytes) {
  constexpr int bias = 16383;
  const auto top = static_cast<int>(bigEndian(bytes.substr(0, 2)));
  const int exponent = top & 0x7FFF;
  const std::uint64_t fraction = bigEndian(bytes.substr(2, 8));
  // The last bit stands for all that are cut off, so that the conversion rounds rightly.
  const std::uint64_t sticky = (fraction & 1U) | (bigEndian(bytes.substr(10)) != 0 ? 1U : 0U);
  const auto significand = static_cast<double>(std::uint64_t{1} << 63U | fraction >> 1U | sticky);
  return std::copysign(std::ldexp(significand, exponent - bias - 63), top == exponent ? 1 : -1);
}

double realValue(std::string_view bytes) {
  if (bytes.size() == sizeof(float)) return nativeValue<float, std::uint32_t>(bytes);
  return bytes.size() == sizeof(double) ? nativeValue<double, std::uint64_t>(bytes) : quadrupleValue(bytes);
}

bool isWhole(double value) {
  return value == std::floor(value) && std::abs(value) < 0x1p53;
}

/// A double whose second half is 0 has 21 bits. Whole numbers and short binary fractions do; others only by chance.
bool isRound(double value) {
  constexpr int shortBits = 18;
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return isWhole(value) || (std::abs(exponent) <= doubleBits && isWhole(std::ldexp(fraction, shortBits)));
}

}  // namespace

std::uint64_t bigEndian(std::string_view bytes) {
  std::uint64_t bits = 0;
  for (const char byte : bytes) bits = bits << 8U | static_cast<unsigned char>(byte);
  return bits;
}

Complex PetscScalar::valueOf(std::string_view value) const {
  if (!complex) return realValue(value);
  return {realValue(value.substr(0, bytes / 2)), realValue(value.substr(bytes / 2))};
}

void ScalarEvidence::add(std::string_view value, bool hasMirrorImage) {
  const double real = PetscScalar{bytes_, false}.valueOf(value).real();
  const Complex pair = PetscScalar{bytes_, true}.valueOf(value);
  constexpr long long valuesSpelt = 4096;
  ++count_;
  for (const auto& [reading, number] : {std::pair(&real_, real), std::pair(&complex_, pair.real())}) {
    reading->finite = reading->finite && std::isfinite(number);
    reading->whole = reading->whole && isWhole(number);
    if (count_ <= valuesSpelt) reading->digits += length(shortestText(std::abs(number)));
  }
  complex_.finite = complex_.finite && std::isfinite(pair.imag());
  realIsRound_ = realIsRound_ && isRound(real);
  if (pair.real() != 0) realSpan_ = std::max(realSpan_, std::abs(std::logb(real)));
  largestReal_ = std::max(largestReal_, std::abs(pair.real()));
  largestImaginary_ = std::max(largestImaginary_, std::abs(pair.imag()));
  const double term = pair.imag() * (std::abs(pair.real()) + std::abs(pair.imag()));
  imaginarySum_ += hasMirrorImage ? term : 0;
  imaginaryScale_ += std::abs(term);
}

ScalarEvidence::Verdict ScalarEvidence::doubleOrComplexSingle(bool isOneTriangle) const {
  if (!complex_.finite) return Verdict::real;
  // A real matrix in a complex build is Hermitian either way.
  if (largestImaginary_ == 0) return realIsRound_ && (real_.whole || !complex_.whole) ? Verdict::real : Verdict::either;
  constexpr double rounding = 100 * std::numeric_limits<float>::epsilon();
  if (std::abs(imaginarySum_) > rounding * imaginaryScale_) return Verdict::real;
  // Noise may cancel too, but is seldom of a size that would show beside the real parts.
  constexpr double visible = std::numeric_limits<float>::epsilon();
  if (largestReal_ > 0 && largestReal_ < visible * largestImaginary_) return Verdict::real;
  if (!isOneTriangle) return Verdict::complex;
  // Only the diagonal was tested.
  return largestImaginary_ < visible * largestReal_ ? Verdict::real : Verdict::either;
}

// A complex symmetric matrix would pass for a real symmetric one, so being Hermitian cannot speak for quadruple here.
ScalarEvidence::Verdict ScalarEvidence::quadrupleOrComplexDouble() const {
  // No unit, penalty or rounding error comes near 1e60 or 1e-60 times an entry. Most noise is beyond that.
  constexpr int absurdExponent = 200;
  if (!real_.finite || realSpan_ > absurdExponent) return Verdict::complex;
  const bool isNoise = largestImaginary_ > 0 && largestReal_ > 0 &&
                       std::abs(std::logb(largestImaginary_) - std::logb(largestReal_)) > absurdExponent;
  if (!complex_.finite || isNoise) return Verdict::real;
  // Numbers of full length differ by a digit or two by chance.
  return !complex_.whole && 4 * real_.digits <= 3 * complex_.digits ? Verdict::either : Verdict::complex;
}

PetscScalar ScalarEvidence::type(const ReadAs& readAs, bool isOneTriangle, std::vector<std::string>& notes) const {
  const bool isShort = bytes_ == sizeof(double);
  const ReadAs::Word real = isShort ? ReadAs::realDouble : ReadAs::realQuadruple;
  const ReadAs::Word complex = isShort ? ReadAs::complexSingle : ReadAs::complexDouble;
  if (readAs.has(real) || readAs.has(complex)) return {bytes_, readAs.has(complex)};
  const std::string asReal = text(isShort ? "real double" : "real quadruple", " precision");
  const std::string asComplex = text(isShort ? "complex single" : "complex double", " precision");
  const Verdict verdict = isShort ? doubleOrComplexSingle(isOneTriangle) : quadrupleOrComplexDouble();
  if (verdict == Verdict::either) {
    throw InputError(text("the file does not name the type of its values, and they may be in ", asReal, " (",
                          ReadAs::option({real}), ") or in ", asComplex, " (", ReadAs::option({complex}), ")."));
  }
  const bool hasParts = verdict == Verdict::complex;
  if (hasParts == isShort || largestImaginary_ == 0) {
    notes.push_back(text("Its values were read in ", hasParts ? asComplex : asReal, ". If they are in ",
                         hasParts ? asReal : asComplex, ", give ", ReadAs::option({hasParts ? real : complex}), "."));
  }
  return {bytes_, hasParts};
}

}  // namespace RFDDES
