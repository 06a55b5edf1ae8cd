// What a solve found out besides the eigenpairs.
#pragma once

#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace RFDDES {

/// The outcome of one solve. It is the same on every rank, except for the times.
struct Report {
  using Value = std::variant<long long, double, bool, std::string>;

  bool converged = false;  ///< Certified, complete and accurate.
  std::string reason;      ///< Why not, when `converged` is false.
  std::string method;      ///< The method that ran; never "auto".

  /// The interval that was asked for. For so many eigenvalues, their range.
  double lower = 0;
  double upper = 0;
  /// How many eigenvalues the answer must have, by inertia; -1 if they could not be counted.
  long long certifiedCount = -1;

  std::vector<double> eigenvalues;     ///< Ascending.
  std::vector<double> residuals;       ///< Backward errors |Ax - lambda Mx| / ((|A| + |lambda||M|) |x|).
  std::vector<double> errorEstimates;  ///< Estimated absolute error of each eigenvalue.
  double orthogonality = 0;            ///< Estimate of the largest entry of |X'MX - I|.
  int iterations = 0;                  ///< The first pass and every step of refinement.

  std::vector<std::pair<std::string, Value>> parameters;  ///< As used, under their names in the parameter list.
  std::vector<std::pair<std::string, Value>> statistics;  ///< Sizes and counts, such as "Interface Size".
  std::vector<std::pair<std::string, double>> phases;     ///< Seconds on this rank, under the timers' labels.
  std::vector<std::pair<std::string, double>> flops;      ///< Operations counted on this rank in each phase.
  std::vector<std::string> notes;                         ///< Decisions that a user may want to know of.
};

}  // namespace RFDDES
