// Numerical constants and small helpers that every stage uses.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <sstream>
#include <string>
#include <type_traits>

namespace RFDDES {

using Complex = std::complex<double>;

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double infinity = std::numeric_limits<double>::infinity();

/// The type of the real part of a scalar.
template <class T>
using RealOf = decltype(std::real(T()));

template <class T>
constexpr bool isComplex = !std::is_same_v<T, RealOf<T>>;

/// The scalar of the same kind in single precision.
template <class T>
using SingleOf = std::conditional_t<isComplex<T>, std::complex<float>, float>;

template <class T>
constexpr bool isSingle = std::is_same_v<RealOf<T>, float>;

template <class T>
constexpr double epsilonOf = std::numeric_limits<RealOf<T>>::epsilon();

/// The size of a container as a local index.
template <class Container>
int length(const Container& container) {
  return static_cast<int>(container.size());
}

constexpr double square(double value) {
  return value * value;
}

/// The fractional part of that multiple of the golden ratio. Those of any arithmetic sequence fill [0, 1) evenly.
inline double evenlySpread(int number) {
  constexpr double goldenRatio = 0.6180339887498949;
  return std::fmod(goldenRatio * number, 1);
}

template <class T>
bool allFinite(const T* values, std::size_t count) {
  return std::all_of(values, values + count,
                     [](T value) { return std::isfinite(std::real(value) + std::imag(value)); });
}

/// Joins its arguments into a message.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream out;
  (out << ... << parts);
  return out.str();
}

}  // namespace RFDDES
