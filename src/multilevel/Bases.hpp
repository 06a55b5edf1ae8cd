// The bases of the subdomains and then of the branches. Each level takes samples until its bases pass their trial.
#pragma once

#include <vector>

#include "multilevel/Samples.hpp"
#include "support/Monitor.hpp"
#include "tuning/ReductionGoal.hpp"

namespace RFDDES {

/// V, with one orthonormal block for each branch.
struct Bases {
  std::vector<Dense> separators;  ///< For each branch, its rows there. Those of the root hold x, and the others z.
  std::vector<Dense> interiors;   ///< For each subdomain, its rows in its branch, as coordinates in its own basis.
};

/// Collective. Reduces the subdomains in the flexibility and in the samples, which makes further samples cheap.
///
/// The mass of a subdomain is kept for the samples only. For any other x, it then lacks the mass of what they cannot
/// represent of x, which is of second order. That is Nystrom's approximation, and it needs no solve of its own.
void reduceSubdomains(Flexibility& flexibility, Samples& samples, const ReductionGoal& goal, const Monitor& monitor);

/// Collective.
Bases reduceBranches(const Flexibility& flexibility, const std::vector<Branch>& branches, Samples& samples,
                     const ReductionGoal& goal, const Monitor& monitor);

}  // namespace RFDDES
