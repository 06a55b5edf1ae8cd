// Solves a random problem, and judges what comes of it.
#pragma once

#include <mpi.h>

#include <string>

#include "property/RandomPencil.hpp"

namespace RFDDES::Test {

struct Verdict {
  std::string fault;  ///< Empty if all is right.
  bool unconverged = false;
  bool multilevel = false;
};

/// Collective. An interval is also counted.
Verdict verdictOn(const RandomProblem& problem, MPI_Comm comm);

}  // namespace RFDDES::Test
