// What a solver has been through before it meets a random problem: series of changes, and starts.
#pragma once

#include "property/RandomPencil.hpp"

namespace RFDDES::Test {

/// Collective. Makes the request of the problem, on whatever the job has been posed.
Outcome outcomeOf(const RandomProblem& problem, PosedJob& job);

/// Collective. Has the job solve up to three other pencils, and may give it a start. It ends with the problem posed.
void giveHistory(PosedJob& job, const RandomProblem& problem, int seed);

}  // namespace RFDDES::Test
