// Numerical constants and small helpers that every stage uses.
#pragma once

#include <complex>
#include <limits>
#include <sstream>
#include <string>
#include <type_traits>

namespace RFDDES {

using Complex = std::complex<double>;

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double infinity = std::numeric_limits<double>::infinity();

template <class T>
constexpr bool isComplex = std::is_same_v<T, Complex>;

/// The size of a container as a local index.
template <class Container>
int length(const Container& container) {
  return static_cast<int>(container.size());
}

constexpr double square(double value) {
  return value * value;
}

/// Joins its arguments into a message.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream out;
  (out << ... << parts);
  return out.str();
}

}  // namespace RFDDES
