// Shapes a subinterval for a solver. Every function that counts is collective.
#pragma once

#include <vector>

#include "shifts/Counter.hpp"
#include "shifts/Subinterval.hpp"

namespace RFDDES {

/// How many eigenvalues beyond an end are computed with the `wanted` ones, rather than told apart from them.
constexpr long long mostSurplus(long long wanted) {
  return 64 + wanted / 2;
}

/// So many cost less to compute than the counts that would tell them apart.
constexpr long long cheapSurplus(long long wanted) {
  return 8 + wanted / 8;
}

/// Halfway on a scale that is linear near zero, and logarithmic wherever the rows of the pencil have eigenvalues.
double middle(const Counter& counter, double lower, double upper);

/// Whether an eigenvalue is so near a count, for their mean spacing, that it would cost the pairs there many steps.
bool isCrowded(const Inertia& end, double spacing);

/// Whether an end is so far out that much of a subinterval from zero to it may be empty.
bool mayBeLoose(const Counter& counter, double end);
/// Moves `end` towards `other` over the part where there are no eigenvalues.
void tighten(Counter& counter, Inertia& end, const Inertia& other);

/// Between two counts, a shift with from `least` to `most` eigenvalues below it; or, if a cluster is in the way or
/// the steps run out, one with more. The count is taken to grow as a power of the distance from `origin`.
Inertia reach(Counter& counter, const Inertia& origin, Inertia low, Inertia high, long long least, long long most,
              int mostSteps);

/// The eigenvalues of a whole subinterval in subintervals that a solver does well on. Each has eigenvalues of one
/// scale, little empty space, and ends that are clear of eigenvalues. For that, the outer ends may take in `surplus`
/// more each.
std::vector<Subinterval> shaped(Counter& counter, const Subinterval& subinterval, long long surplus);

/// Cuts a subinterval into at most `count` subintervals with about as many eigenvalues each. No cluster is cut.
std::vector<Subinterval> slicesOf(Counter& counter, const Subinterval& subinterval, int count);

}  // namespace RFDDES
