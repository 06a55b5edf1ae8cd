// The random choices of one problem.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

namespace RFDDES::Test {

/// The standard fixes mt19937_64, but not its distributions.
class Dice {
 public:
  Dice(int seed, int stream) : engine_(static_cast<std::uint64_t>(seed) << 32U | static_cast<std::uint32_t>(stream)) {}

  double uniform() { return (static_cast<double>(static_cast<std::int64_t>(engine_())) * 0x1p-63 + 1) / 2; }
  int below(int count) { return std::min(count - 1, static_cast<int>(uniform() * count)); }
  bool chance(double probability) { return uniform() < probability; }
  /// A power of ten with an exponent between the two.
  double decades(double least, double most) { return std::pow(10.0, least + (most - least) * uniform()); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace RFDDES::Test
