// Seeded random problems, with their answers from dense LAPACK.
#pragma once

#include <string>
#include <vector>

#include "common/Kinds.hpp"

namespace RFDDES::Test {

struct RandomProblem : Posed {
  Parameters parameters;
  int count = 0;  ///< If positive, the request, with "Which", instead of an interval.
  std::vector<double> expected;
  int nullVectors = 0;  ///< Common to A and M.
  bool repeatsAuxiliary = false;
  std::string description;
};

/// The same on every rank. Without `kinds` it is real and plain, with neither a target nor auxiliary vectors.
RandomProblem randomProblem(int seed, bool kinds);

}  // namespace RFDDES::Test
