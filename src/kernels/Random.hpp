// Reproducible starting vectors.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

#include "kernels/Dense.hpp"

namespace RFDDES {

/// One stream of numbers for each seed and stream number. The standard fixes mt19937_64, but not its distributions.
class Random {
 public:
  Random(int seed, int stream)
      : engine_(static_cast<std::uint64_t>(seed) << 32U | static_cast<std::uint32_t>(stream)) {}

  /// Uniform in [-1, 1).
  double next() { return static_cast<double>(static_cast<std::int64_t>(engine_())) * 0x1p-63; }
  /// Evenly spread over [-1, 1), and the same in every stream, for choices that all ranks must make alike.
  double shared() { return 2 * std::fmod(0.6180339887498949 * ++sharedDraws_, 1.0) - 1; }

  Dense block(int rows, int columns) {
    Dense result(rows, columns);
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < columns; ++j) result(i, j) = next();
    }
    return result;
  }

  /// With a variance of 1.
  void fillStandard(const View& x) {
    for (int i = 0; i < x.rows; ++i) {
      for (int j = 0; j < x.columns; ++j) x(i, j) = std::sqrt(3.0) * next();
    }
  }

  Dense signs(int rows, int columns) {
    Dense result = block(rows, columns);
    std::transform(result.data, result.row(rows), result.data, [](double x) { return std::copysign(1.0, x); });
    return result;
  }

 private:
  std::mt19937_64 engine_;
  int sharedDraws_ = 0;
};

}  // namespace RFDDES
