// Between the arrays of the libraries and a block without gaps that has one row for each real vector. The real parts of
// complex vectors come first, and then the imaginary parts.
#pragma once

#include <algorithm>
#include <vector>

#include "kernels/Dense.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

template <class T>
std::vector<T> toColumns(const View& vectors) {
  const std::size_t size = static_cast<std::size_t>(vectors.rows / (isComplex<T> ? 2 : 1)) * vectors.columns;
  std::vector<T> columns(vectors.data, vectors.data + size);
  if constexpr (isComplex<T>) {
    for (std::size_t k = 0; k < size; ++k) columns[k].imag(vectors.data[size + k]);
  }
  return columns;
}

template <class T>
void fromColumns(const std::vector<T>& columns, const View& vectors) {
  const std::size_t size = static_cast<std::size_t>(vectors.rows / (isComplex<T> ? 2 : 1)) * vectors.columns;
  for (std::size_t k = 0; k < size; ++k) {
    vectors.data[k] = std::real(columns[k]);
    if constexpr (isComplex<T>) vectors.data[size + k] = columns[k].imag();
  }
}

}  // namespace RFDDES
