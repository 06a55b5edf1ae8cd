// What a solve may begin with: vectors of any quality, and the values of an earlier solve. It says where to count and
// how to start Lanczos, so it changes the time and never the answer.
#pragma once

#include <optional>
#include <vector>

#include "pencil/InputRows.hpp"
#include "shifts/Subinterval.hpp"

namespace RFDDES {

struct Start {
  /// Collective. Takes vectors with the rows of the input, and keeps those that are near eigenvectors.
  static Start fromVectors(const InputRows& rows, Panels vectors);
  /// Collective. The same for an earlier answer, all of whose vectors stay. It may have none.
  static Start fromAnswer(const InputRows& rows, Panels vectors, std::vector<double> values);

  /// Collective. Gives up the vectors whose values lie in a subinterval, with the rows of a pencil.
  Modes take(const SplitPencil& pencil, const Subinterval& subinterval);

  Modes modes;                    ///< Of unit mass, but not orthogonal.
  std::vector<double> estimates;  ///< Of eigenvalues, each as often as inertia counts it.
  double error = 0;               ///< About the largest relative error of those vectors.
  bool repeatsRequest = false;    ///< The last solve was asked for the same.
  std::optional<bool> isLowest;   ///< Whether the last solve counted nothing under its eigenvalues.
};

}  // namespace RFDDES
