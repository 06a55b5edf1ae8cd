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
/// From a factor below the spectrum, a guess at the value that has so many eigenvalues under it; or nothing.
using Guesser = std::function<std::optional<ValueGuess>(const ShiftedFactor& factor, double count)>;

/// Throws InputError if fewer finite eigenvalues are available than are asked for.
void requireEigenvalues(const Pencil& pencil, long long asked, long long available, const char* where = "");

/// The value with so many eigenvalues under it if they were spread evenly: about right on a membrane, and far too large
/// on a plate.
double evenValue(const Pencil& pencil, long long count);

/// A first guess at the width of an interval near a value that holds so many eigenvalues.
double spanOf(const Pencil& pencil, double value, long long count);

/// A count beyond the `count` eigenvalues that follow `origin`, or at the end of the spectrum if there are fewer.
/// `high` is the highest count so far, and the guess is positive.
Inertia aboveSmallest(const Pencil& pencil, const Inertia& origin, Inertia high, long long count, ValueGuess guess);

/// A subinterval from below the spectrum to beyond its `count` smallest eigenvalues. Throws InputError if the pencil
/// has fewer finite ones.
CountedSubinterval encloseSmallest(const SplitPencil& pencil, long long count, const Guesser& guesser = nullptr);

/// A loose subinterval with all finite eigenvalues. Throws InputError if there are fewer than `least`.
Subinterval wholeSpectrum(const Pencil& pencil, long long least);

/// A subinterval with the indices from `first` to before `last`, and few more unless a cluster is in the way.
Subinterval encloseIndices(const Pencil& pencil, const Subinterval& spectrum, long long first, long long last);

/// Cuts the clusters at the ends of a subinterval down to the indices from `first` to before `last`. The result
/// ascends, and has a subinterval that is not whole for a cluster that is no wider than `clusterWidth`, relatively, or
/// that inertia cannot divide.
std::vector<Subinterval> withoutSurplus(const Pencil& pencil, Subinterval subinterval, long long first, long long last,
                                        double clusterWidth);

}  // namespace RFDDES
