// Solves a random problem, and judges what comes of it.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>

#include "property/RandomPencil.hpp"

namespace RFDDES::Test {

struct Verdict {
  std::string fault;  ///< Empty if all is right.
  bool unconverged = false;
  bool multilevel = false;
  bool started = false;  ///< From vectors that proved useful.
  bool usedDisk = false;
  bool usedSingle = false;
};

/// Collective. An interval is also counted. With a seed, the solver first gets a history.
Verdict verdictOn(const RandomProblem& problem, MPI_Comm comm, std::optional<int> historySeed = std::nullopt);

}  // namespace RFDDES::Test
