// A real or complex block as one or two real ones, so that real products serve both.
#pragma once

#include <array>

#include "kernels/Dense.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

template <class T>
struct Planes {
  static constexpr int count = isComplex<T> ? 2 : 1;

  /// Of a block that has any imaginary parts in its right half.
  explicit Planes(const View& block) {
    const int width = block.columns / count;
    for (int p = 0; p < count; ++p) part[p] = block.columnRange(p * width, width);
  }

  [[nodiscard]] Planes columnRange(int first, int columns) const {
    Planes result = *this;
    for (View& plane : result.part) plane = plane.columnRange(first, columns);
    return result;
  }
  [[nodiscard]] Planes rowRange(int first, int rows) const {
    Planes result = *this;
    for (View& plane : result.part) plane = plane.rowRange(first, rows);
    return result;
  }
  [[nodiscard]] Planes columnsFrom(int first) const { return columnRange(first, part[0].columns - first); }

  /// A copy, as a block again.
  [[nodiscard]] Dense packed() const {
    Dense block(part[0].rows, count * part[0].columns);
    for (int p = 0; p < count; ++p) copy(part[p], Planes(block).part[p]);
    return block;
  }

  [[nodiscard]] T operator()(int i, int j) const {
    if constexpr (isComplex<T>) {
      return {part[0](i, j), part[1](i, j)};
    } else {
      return part[0](i, j);
    }
  }

  void set(int i, int j, T value) const {
    part[0](i, j) = std::real(value);
    if constexpr (isComplex<T>) part[1](i, j) = value.imag();
  }

  /// Subtracts op(a) b. The transpose is not conjugated.
  void subtractProduct(const Planes& a, Op op, const Planes& b) const {
    if (part[0].rows == 0 || part[0].columns == 0 || b.part[0].rows == 0) return;
    for (int p = 0; p < count; ++p) {
      for (int q = 0; q < count; ++q)
        multiply(p + q == 2 ? 1 : -1, a.part[p], op, b.part[q], Op::plain, 1, part[p ^ q]);
    }
  }

  std::array<View, count> part;
};

}  // namespace RFDDES
