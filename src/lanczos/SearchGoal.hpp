// When Lanczos may accept a Ritz pair, and what helps it to get there.
#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace RFDDES {

struct SearchGoal {
  std::function<double(double value)> valueError;  ///< The error that an eigenvalue may have.
  std::function<double(double value)> residual;    ///< The length that A x - lambda M x may have, in the norm of M^-1.
  double angle = 0;                                ///< The relative residual for the operator.
  double overlap = 0;                              ///< How far the Lanczos vectors may be from orthogonal.
  /// Why single precision cannot reach this goal up to a distance from the shift; null if it can. Without this
  /// function, the search is in double.
  std::function<const char*(double radius)> againstSingle = nullptr;
};

struct Modes;

/// These change the time of a search, and never its answer.
struct SearchHints {
  bool reciprocal = false;  ///< The eigenvalues are spread as -1 over those of a vibrating body, on one side of 0.
  bool projected = false;   ///< As in PencilSize.
  std::optional<double> shift = std::nullopt;  ///< At one end of the subinterval, where counting has left a factor.
  Modes* start = nullptr;                      ///< Rough pairs, which the search uses up.
  double digitsLeft = 1;                       ///< The share of their digits that those lack.
  bool prefersSingle = false;                  ///< Even where it is slower.
};

}  // namespace RFDDES
