// Seeded random problems, with their answers from dense LAPACK.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "common/Kinds.hpp"

namespace RFDDES::Test {

/// Right answers, each a run of consecutive eigenvalues or all but such a run.
struct Runs {
  [[nodiscard]] std::vector<std::vector<double>> ofSize(int size) const;

  std::vector<double> values;
  std::array<int, 2> firsts{};  ///< The least and the greatest place where a run may start.
  std::array<int, 2> lasts{};   ///< The same for the place after it.
  bool allButRun = false;
  bool endsEarly = false;  ///< The values lack load factors that are nearly infinite, which needs a note.
};

struct RandomProblem : Posed {
  Parameters parameters;
  int count = 0;  ///< If positive, the request, with "Which", instead of an interval.
  int side = 0;   ///< If 1 or -1, they are those above or below "Target".
  std::vector<Runs> answers;
  int nullVectors = 0;          ///< Common to A and M.
  bool mayBeUncertain = false;  ///< A count may come as a range.
  bool repeatsAuxiliary = false;
  std::string description;
};

/// The same on every rank. Without `kinds` it is real and plain, with no target, auxiliary vectors, bands or links.
RandomProblem randomProblem(int seed, bool kinds, const std::vector<std::string>& schurSolvers);

}  // namespace RFDDES::Test
