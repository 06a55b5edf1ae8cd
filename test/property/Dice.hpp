// The random choices of one problem.
#pragma once

#include <algorithm>
#include <cmath>

#include "kernels/Random.hpp"

namespace RFDDES::Test {

class Dice {
 public:
  Dice(int seed, int stream) : random_(seed, stream) {}

  double uniform() { return (random_.next() + 1) / 2; }
  int below(int count) { return std::min(count - 1, static_cast<int>(uniform() * count)); }
  bool chance(double probability) { return uniform() < probability; }
  /// A power of ten with an exponent between the two.
  double decades(double least, double most) { return std::pow(10.0, least + (most - least) * uniform()); }

 private:
  Random random_;
};

}  // namespace RFDDES::Test
