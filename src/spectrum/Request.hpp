// What a solve is asked for.
#pragma once

#include <optional>

#include "problem/RowPencil.hpp"
#include "tuning/Settings.hpp"

namespace RFDDES {

/// A closed interval, or so many eigenvalues.
struct Request {
  [[nodiscard]] bool wantsSmallest() const { return count && which == Which::smallest; }
  [[nodiscard]] bool wantsNearest() const { return count && which == Which::smallestMagnitude; }

  /// From the caller's terms.
  [[nodiscard]] Request inTermsOf(const RowPencil& input) const;
  /// Throws InputError if fewer finite eigenvalues are available than are asked for.
  void require(long long available) const;

  double lower = -infinity;
  double upper = infinity;
  std::optional<long long> count;
  Which which = Which::smallest;
  double target = 0;  ///< From which the smallest magnitudes are measured.
  int side = 0;       ///< Only those above the target count if this is 1, and only those below if it is -1.
  Form form = {};     ///< Of the pencil that it has been put in terms of.
  /// How far from the target a start expects the wanted eigenvalues to reach; for the smallest, how far from 0.
  std::optional<double> reach = std::nullopt;
};

}  // namespace RFDDES
