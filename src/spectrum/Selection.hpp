// What a solve is asked for, and where in the spectrum that lies.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "method/Settings.hpp"
#include "pencil/Counting.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// A closed interval, or so many eigenvalues.
struct Request {
  double lower = -infinity;
  double upper = infinity;
  std::optional<long long> count;
  Which which = Which::smallest;
};

/// The place of an eigenvalue is the inertia count just below it.
struct Selection {
  /// Ascending and disjoint. There are two only if the eigenvalues of largest magnitude lie at both ends.
  std::vector<Window> windows;
  /// For a request by count, the wanted places: each range from its first entry to before its second.
  std::vector<std::array<long long, 2>> ranges;

  [[nodiscard]] long long count() const;
  [[nodiscard]] bool wants(long long place) const;
};

/// Collective. Throws InputError if the pencil has fewer finite eigenvalues than are asked for.
Selection select(const Pencil& pencil, const Request& request);

}  // namespace RFDDES
