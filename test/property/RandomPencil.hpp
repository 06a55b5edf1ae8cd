// Seeded random problems, with their answers from dense LAPACK.
#pragma once

#include <string>
#include <vector>

#include "common/Harness.hpp"

namespace RFDDES::Test {

struct RandomProblem {
  Model model;
  Parameters parameters;
  int count = 0;  ///< If positive, the request, with "Which", instead of an interval.
  std::vector<double> expected;
  int nullVectors = 0;  ///< Common to A and M.
  std::string description;
};

/// The same on every rank.
RandomProblem randomProblem(int seed);

}  // namespace RFDDES::Test
