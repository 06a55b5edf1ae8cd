// Locates eigenvalues by their indices in the spectrum. The index of an eigenvalue is the inertia count just below it.
// Every function is collective.
#pragma once

#include <vector>

#include "counting/Counting.hpp"

namespace RFDDES {

struct ValueGuess {
  double value = 0;
  double power = 1;  ///< Near it, the eigenvalues grow as this power of their number.
};
/// From the count below the spectrum, a guess at the value that has so many eigenvalues under it; or nothing.
using Guesser = std::function<std::optional<ValueGuess>(const Inertia& bottom, double count)>;

/// The value with so many eigenvalues under it if they were spread evenly: about right on a membrane, and far too large
/// on a plate.
double evenValue(const Counter& counter, long long count);

/// A first guess at the width of an interval near a value that holds so many eigenvalues.
double spanOf(const Counter& counter, double value, long long count);

/// A count beyond the `count` eigenvalues that follow `origin`, or at the end of the spectrum if there are fewer.
/// `high` is the highest count so far, and the guess is positive.
Inertia aboveSmallest(Counter& counter, const Inertia& origin, Inertia high, long long count, ValueGuess guess);

/// A subinterval from below the spectrum to beyond its `count` smallest eigenvalues, or with all if there are fewer.
CountedSubinterval encloseSmallest(Shifts& shifts, long long count, const Guesser& guesser = nullptr);

/// The `count` eigenvalues that follow a count upward if `side` is 1, or downward if it is -1, and few more unless a
/// cluster is in the way; or all on that side if there are fewer. `distance` is a first guess at how far they reach.
Subinterval encloseBeside(Counter& counter, Inertia near, int side, long long count, double distance);

/// A loose subinterval with all finite eigenvalues.
Subinterval wholeSpectrum(Counter& counter);

/// A subinterval with the indices from `first` to before `last`, and few more unless a cluster is in the way.
Subinterval encloseIndices(Counter& counter, const Subinterval& spectrum, long long first, long long last);

/// Cuts the clusters at the ends of a subinterval down to the indices from `first` to before `last`. The result
/// ascends, and has a subinterval that is not whole for a cluster that is no wider than `clusterWidth`, relatively, or
/// that inertia cannot divide.
std::vector<Subinterval> withoutSurplus(Counter& counter, Subinterval subinterval, long long first, long long last,
                                        double clusterWidth);

}  // namespace RFDDES
